// The state that reads a symbol, in rewriting. The wanted symbols are tried first, and only a word
// that is none of them is tested for being a thunk.

#include <algorithm>
#include <set>

#include "jit/lowering/states/state_lowering.hpp"

namespace setjit::jit {

using automaton::Edge;
using llvm::BasicBlock;
using llvm::Value;
using runtime::thunk_tag;
using runtime::Word;

namespace {

// A state with hundreds of edges would make one function that takes seconds to compile. Its edges
// are then split into groups by symbol, and each group is compiled when it is first taken.
constexpr std::uint32_t group_size = 64;
constexpr std::size_t most_ungrouped_edges = std::size_t{8} * group_size;

}  // namespace

void StateLowering::inspect(State state, const Action& action) {
  if (function_.term) {
    const TermId known = automaton::subterm_at(book_, function_.term, action.position);
    if (const Symbol symbol = book_.pool().symbol(known)) {
      ir_.CreateBr(block_of(action.after({symbol}).outer()));
      return;
    }
  }
  const automaton::Goal& goal = goal_at(state, action.position);
  const TermId variable = book_.variable_at(action.position);
  const automaton::Pattern& pattern = book_[goal.rule()].pattern;
  if (!function_.group || state != function_.state) ir_.profile_inspection();
  if (frame_.is_boxed(pattern, action.position)) {
    frame_.set(variable, frame_.read(pattern, action.position));
  }
  // An indirection is followed and its target read, which is still one inspection.
  ir_.go_on_in(ir_.block(""));
  BasicBlock* const again = ir_.GetInsertBlock();
  Value* const word = frame_.get(variable);
  std::vector<Symbol> symbols = edges_lowered_here(state, action, word);
  BasicBlock* const other = compare_large_literals(action, word);

  const auto is_iterated = [&](Symbol symbol) { return constants_.iterated().contains(symbol); };
  const auto first_iterated = std::ranges::find_if(symbols, is_iterated);
  const Symbol iterated = first_iterated == symbols.end() ? Symbol{} : *first_iterated;
  const bool has_read_exponent = iterated && switch_on_exponent(action, pattern, word, iterated);
  const bool may_have_other_power =
      std::ranges::count_if(symbols, is_iterated) != 1 || constants_.may_meet_other_power(iterated);
  const bool may_have_exponent = std::ranges::any_of(symbols, [&](Symbol symbol) {
    return constants_.may_have_exponent(book_.signature()[symbol].result);
  });
  std::erase_if(symbols, [&](Symbol symbol) {
    const runtime::SymbolInfo& info = book_.signature()[symbol];
    return has_read_exponent && info.arity() == 0 && !info.literal;
  });
  const auto edge = [&](Symbol symbol) {
    if (symbol != iterated || !has_read_exponent) {
      return take(action.after({symbol}), action.position, word, 0);
    }
    // What is left is rare, and the states for it would be as many as the switch has replaced.
    return ir_.side_block([&] {
      frame_.open(action.position, symbol, word, 0);
      continue_elsewhere(action.after({symbol}).outer());
    });
  };
  BasicBlock* const rest = frame_.is_stable(goal, action.position) ? other : ir_.block("");
  states_.inspect({.word = word,
                   .symbols = symbols,
                   .edge = edge,
                   .other_node = other,
                   .other_word = rest,
                   .other_node_odds = odds_of_other(action),
                   .other_word_odds = rest == other ? odds_of_other(action) : Odds::seldom,
                   .may_have_exponent = may_have_exponent,
                   .may_have_other_power = may_have_other_power});
  if (rest == other) return;

  ir_.SetInsertPoint(rest);
  const bool exponent_is_left = may_have_exponent && may_have_other_power;
  const Word mask = thunk_tag | (exponent_is_left ? runtime::power_mask : 0);
  ir_.leave_if(ir_.CreateNot(ir_.has_bits(word, mask, thunk_tag)), other, odds_of_other(action));
  inspect_thunk(state, action, word, again);
}

/// Where patterns hold only constructors, a stuck term is a mistake in the rules or an open term.
Odds StateLowering::odds_of_other(const Action& action) const {
  const bool is_stuck = automaton_.goals(action.after({}).outer()).empty();
  return is_stuck && !sensitivity_.may_drop_stuck(book_.signature()[function_.symbol].result)
             ? Odds::rare
             : Odds::even;
}

/// The symbols of the edges in this function. Any others have been dealt with when it returns.
std::vector<Symbol> StateLowering::edges_lowered_here(State state, const Action& action,
                                                      Value* word) {
  const bool is_grouped = action.stable.size() > most_ungrouped_edges && !function_.term;
  const auto group = state == function_.state ? function_.group : std::nullopt;
  if (is_grouped && !group) switch_on_group(state, action, word);
  std::vector<Symbol> symbols;
  for (const Edge& edge : action.stable) {
    if (!is_grouped || constants_.iterated().contains(edge.symbol) ||
        book_.signature()[edge.symbol].literal || group == edge.symbol.index() / group_size) {
      symbols.push_back(edge.symbol);
    }
  }
  return symbols;
}

/// Goes on with the words that are in no group.
void StateLowering::switch_on_group(State state, const Action& action, Value* word) {
  BasicBlock* const rest = ir_.block("");
  ir_.leave_if(ir_.CreateIsNotNull(
                   ir_.CreateAnd(word, runtime::power_mask | thunk_tag | runtime::integer_tag)),
               rest);
  Value* const index = ir_.head_of_any(word, constants_.iterated());
  FunctionInfo part = liveness_.continuation(state, function_.symbol, function_.mode);
  WordBuilder::Cases groups;
  for (const Edge& edge : action.stable) {
    if (part.group == edge.symbol.index() / group_size) continue;
    part.group = edge.symbol.index() / group_size;
    groups.emplace_back(*part.group, ir_.side_block([&] {
      ir_.tail_call(functions_.intern(part), frame_.get(part.parameters), true);
    }));
  }
  ir_.dispatch(ir_.CreateUDiv(index, ir_.word(group_size)), groups, rest);
  ir_.SetInsertPoint(rest);
}

/// Where a chain of states reads `s(s(s(...)))` one symbol at a time, one switch on the word stands
/// for them all. Goes on with the words that it leaves: those with a low exponent over no constant
/// that is wanted.
bool StateLowering::switch_on_exponent(const Action& first, const automaton::Pattern& pattern,
                                       Value* word, Symbol iterated) {
  // A shorter chain is as quick as the switch, and more cases than these are slow to compile.
  constexpr std::size_t shortest_chain = 4;
  constexpr std::size_t most_cases = 96;
  const Word mark = constants_.iterated().mark_of(iterated);
  automaton::Positions& positions = book_.positions();
  // A very long chain is read in stages, each of which starts at a round depth.
  const auto starts_stage = [&](Position position) { return positions.depth(position) % 256 == 0; };
  const bool is_inside_chain =
      pattern[*pattern.find(positions.parent(first.position))].symbol == iterated;
  if (is_inside_chain && !starts_stage(first.position)) return false;

  std::vector<const Action*> chain;
  std::set<Symbol> ends;
  Position position = first.position;
  for (const Action* action = &first;
       action->kind == Action::Kind::inspect && action->position == position;) {
    std::set<Symbol> more = ends;
    for (const Edge& edge : action->stable) {
      const runtime::SymbolInfo& info = book_.signature()[edge.symbol];
      if (info.arity() == 0 && !info.literal) more.insert(edge.symbol);
    }
    if ((chain.size() + 1) * more.size() > most_cases) break;
    chain.push_back(action);
    ends = std::move(more);
    position = positions.child(position, 0);
    if (starts_stage(position) || !action->after({iterated}).symbol) break;
    action = &automaton_.action(action->after({iterated}).outer());
  }
  if (chain.size() < shortest_chain) return false;

  // The block that uncovers `whole` down to that depth of the chain, and reads `symbol` there.
  const auto after = [&](Value* whole, std::size_t depth, Symbol symbol) {
    return ir_.side_block([&] {
      const auto at = [&](std::size_t i) {
        return ir_.lower_exponent(whole, ir_.getInt32(i), mark);
      };
      for (std::size_t i = 0; i < depth; ++i) frame_.open(chain[i]->position, iterated, at(i), 0);
      ir_.CreateBr(take(chain[depth]->after({symbol}), chain[depth]->position, at(depth), 0));
    });
  };
  WordBuilder::Cases cases;
  for (std::size_t depth = 0; depth < chain.size(); ++depth) {
    for (const Symbol end : ends) {
      const Word whole =
          runtime::constant(end) | (depth == 0 ? 0 : mark | depth * runtime::exponent_one);
      cases.emplace_back(whole, after(ir_.word(whole), depth, end));
    }
  }
  BasicBlock* const rest = ir_.block("");
  ir_.dispatch(word, cases, rest, Odds::seldom);
  ir_.SetInsertPoint(rest);
  Value* is_past_chain = ir_.CreateICmpUGE(word, ir_.word(chain.size() * runtime::exponent_one));
  if (constants_.may_meet_other_power(iterated))
    is_past_chain = ir_.CreateAnd(is_past_chain, ir_.has_bits(word, runtime::mark_mask, mark));
  ir_.leave_if(is_past_chain, after(word, chain.size() - 1, iterated));
  return true;
}

void StateLowering::inspect_thunk(State state, const Action& action, Value* word,
                                  BasicBlock* again) {
  const auto read_again = [&](Value* newer) {
    frame_.set(book_.variable_at(action.position), newer);
    ir_.CreateBr(again);
  };
  // Under `innermost`, only a branch of a choice is ever a thunk. Otherwise it holds a power.
  if (!calls_.may_meet_thunks()) return read_again(ir_.field(word, thunk_tag, 0));

  // Mostly a thunk is forced at once, and this state resumes.
  if (function_.mode == Mode::force && action.thunks.empty()) {
    const Action& then = automaton_.action(action.after({.is_thunk = true}).outer());
    if (then.kind == Action::Kind::rewrite_inside && then.position == action.position &&
        then.visible_depth == Action::no_step_visible && then.next == state) {
      return read_again(ir_.call(ir_.force_function(), word));
    }
  }

  BasicBlock* const thunk = ir_.block("");
  ir_.leave_if(ir_.CreateNot(ir_.is_indirection(word)), thunk);
  read_again(ir_.follow(word));
  ir_.SetInsertPoint(thunk);
  if (function_.mode == Mode::speculate) {
    ir_.CreateBr(exits_.give_up());
    return;
  }
  BasicBlock* const other = take(action.after({.is_thunk = true}), action.position, word, thunk_tag,
                                 action.thunks.empty());
  WordBuilder::Cases heads;
  for (const Edge& edge : action.thunks) {
    heads.emplace_back(edge.symbol.index(),
                       take(action.after({edge.symbol, true}), action.position, word, thunk_tag));
  }
  ir_.dispatch(heads.empty() ? word : ir_.symbol_of(word), heads, other);
}

/// The block for a root-stable word that is none of the wanted words and heads.
BasicBlock* StateLowering::compare_large_literals(const Action& action, Value* word) {
  BasicBlock* rest = take(action.after({}), action.position, word, 0);
  for (const Edge& edge : action.stable) {
    if (!book_.signature()[edge.symbol].literal) continue;
    const Word literal = constants_.word(edge.symbol);
    if (!runtime::has_node(literal)) continue;
    rest = ir_.side_block([&] {
      Value* const order = ir_.ask(runtime::Service::compare_standing, {word, ir_.word(literal)});
      ir_.CreateCondBr(ir_.is(order, runtime::as_word(runtime::Order::same)),
                       take(action.after({edge.symbol}), action.position, word, 0), rest);
    });
  }
  return rest;
}

}  // namespace setjit::jit
