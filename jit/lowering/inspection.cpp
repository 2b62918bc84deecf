// The state that reads a symbol: first a run, then a node, then a constant. Only a word that is
// none of the wanted ones is tested for being pending.

#include <algorithm>
#include <set>

#include "automaton/analysis/partial_evaluation.hpp"
#include "jit/lowering/state_lowering.hpp"

namespace setjit::jit {

using automaton::Edge;
using llvm::BasicBlock;
using llvm::Value;
using runtime::thunk_tag;
using runtime::Word;

constexpr std::uint32_t group_size = 64;

void StateLowering::inspect(State state, const Action& all_edges) {
  Action move = all_edges;
  if (unit_.term) {
    const TermId known = automaton::subterm_at(plan_.book, unit_.term, move.position);
    if (const Symbol symbol = plan_.pool().symbol(known)) {
      ir_.CreateBr(block_of(move.after(symbol, false)));
      return;
    }
  }
  const automaton::Goal& goal = goal_at(state, move.position);
  const TermId variable = plan_.book.variable_at(move.position);
  const automaton::Pattern& pattern = plan_.book[goal.rule].pattern;
  if (frame_.is_boxed(pattern, move.position)) {
    frame_.set(variable, frame_.read(pattern, move.position));
    ir_.go_on_in(ir_.block(""));
  }
  BasicBlock* const again = ir_.GetInsertBlock();
  Value* const word = frame_.get(variable);
  if (move.settled.size() > std::size_t{8} * group_size && !unit_.term) {
    const auto group = state == unit_.state ? unit_.group : std::nullopt;
    if (!group) switch_on_group(state, move, word);
    std::erase_if(move.settled, [&](const Edge& edge) {
      const bool has_group =
          edge.symbol != plan_.language.iterated && !plan_.info(edge.symbol).numeral;
      return has_group && group != edge.symbol.index() / group_size;
    });
  }
  BasicBlock* const otherwise = compare_large_numerals(move, word);

  const bool has_read_run = switch_on_run(move, pattern, word);
  const Symbol iterated = plan_.language.iterated;
  const auto any_edge = [&](auto test) {
    return std::ranges::any_of(move.settled, test, &Edge::symbol);
  };
  Word exponent_mask =
      any_edge([&](Symbol s) { return plan_.may_have_exponent(plan_.info(s).result); })
          ? runtime::exponent_mask
          : 0;
  if (iterated && any_edge([&](Symbol s) { return s == iterated; })) {
    BasicBlock* const layer = ir_.block("");
    ir_.leave_if(ir_.CreateICmpUGE(word, ir_.word(runtime::exponent_one)), layer);
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(layer);
    frame_.open(move.position, iterated, word, 0);
    if (has_read_run) {
      continue_elsewhere(move.after(iterated, false));
    } else {
      ir_.CreateBr(block_of(move.after(iterated, false)));
    }
    exponent_mask = 0;
  }
  if (any_edge([&](Symbol s) { return s != iterated && plan_.info(s).arity() != 0; })) {
    BasicBlock* const node = ir_.block("");
    ir_.leave_if(ir_.has_bits(word, exponent_mask | runtime::tag_mask, 0), node);
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(node);
    switch_on_head(move, word, 0, otherwise);
  }

  BasicBlock* const rest = frame_.is_stable(goal, move.position) ? otherwise : ir_.block("");
  Emitter::Cases constants;
  for (const auto& [symbol, target] : move.settled) {
    if (plan_.info(symbol).arity() != 0 || (has_read_run && !plan_.info(symbol).numeral)) continue;
    const Word constant = plan_.constants.word(symbol);
    if (!runtime::has_node(constant)) constants.emplace_back(constant, block_of(target));
  }
  ir_.dispatch(word, constants, rest, rest == otherwise ? odds_of_otherwise(move) : Odds::seldom);
  if (rest == otherwise) return;
  ir_.SetInsertPoint(rest);
  ir_.leave_if(ir_.CreateNot(ir_.has_bits(word, exponent_mask | thunk_tag, thunk_tag)), otherwise,
               odds_of_otherwise(move));
  inspect_thunk(state, move, word, again);
}

/// Where patterns hold only constructors, a stuck term is a mistake in the rules or an open term.
Odds StateLowering::odds_of_otherwise(const Action& move) const {
  const bool is_stuck = plan_.automaton.goals(move.otherwise).empty();
  return is_stuck && !plan_.sensitivity.may_drop_stuck(plan_.info(unit_.symbol).result)
             ? Odds::rare
             : Odds::even;
}

/// A state with very many edges leaves each group of them to a unit of its own. Goes on with the
/// words that are in no group.
void StateLowering::switch_on_group(State state, const Action& move, Value* word) {
  BasicBlock* const rest = ir_.block("");
  ir_.leave_if(ir_.CreateIsNotNull(
                   ir_.CreateAnd(word, runtime::exponent_mask | thunk_tag | runtime::integer_tag)),
               rest);
  Value* const index = ir_.replace_if(
      ir_.has_bits(word, runtime::tag_mask, 0), ir_.CreateLShr(word, runtime::tag_bits),
      [&] { return ir_.CreateZExt(ir_.head(word, 0), ir_.getInt64Ty()); });
  FunctionInfo part{.mode = unit_.mode,
                    .symbol = unit_.symbol,
                    .state = state,
                    .parameters = frame_.live_in(state)};
  Emitter::Cases groups;
  for (const Edge& edge : move.settled) {
    if (part.group == edge.symbol.index() / group_size) continue;
    part.group = edge.symbol.index() / group_size;
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(groups.emplace_back(*part.group, ir_.block("")).second);
    ir_.tail_call(plan_.units.intern(part), frame_.get(part.parameters), true);
  }
  ir_.dispatch(ir_.CreateUDiv(index, ir_.word(group_size)), groups, rest);
  ir_.SetInsertPoint(rest);
}

void StateLowering::switch_on_head(const Action& move, Value* word, Word tag,
                                   BasicBlock* otherwise) {
  Emitter::Cases heads;
  for (const auto& [symbol, target] : tag == 0 ? move.settled : move.thunk) {
    if (tag == 0 && (symbol == plan_.language.iterated || plan_.info(symbol).arity() == 0))
      continue;
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(heads.emplace_back(symbol.index(), ir_.block("")).second);
    frame_.open(move.position, symbol, word, tag);
    ir_.CreateBr(block_of(target));
  }
  ir_.dispatch(ir_.head(word, tag), heads, otherwise,
               tag == 0 ? odds_of_otherwise(move) : Odds::even);
}

/// Where a chain of states reads a run layer by layer, one switch on the word stands for them all.
/// Goes on with the words that it leaves: those whose run ends early in no wanted constant.
bool StateLowering::switch_on_run(const Action& first, const automaton::Pattern& pattern,
                                  Value* word) {
  constexpr std::size_t shortest_chain = 4;
  constexpr std::size_t most_cases = 96;
  const Symbol iterated = plan_.language.iterated;
  automaton::Positions& positions = plan_.book.positions();
  // A very long run is read in stages, each of which starts at a round depth.
  const auto starts_stage = [&](Position position) { return positions.depth(position) % 256 == 0; };
  const bool is_inside_run =
      pattern[*pattern.find(positions.parent(first.position))].symbol == iterated;
  if (!iterated || (is_inside_run && !starts_stage(first.position))) return false;

  std::vector<const Action*> chain;
  std::set<Symbol> ends;
  Position position = first.position;
  for (const Action* move = &first;
       move->kind == Action::Kind::inspect && move->position == position;) {
    std::set<Symbol> more = ends;
    for (const Edge& edge : move->settled) {
      if (plan_.info(edge.symbol).arity() == 0 && !plan_.info(edge.symbol).numeral)
        more.insert(edge.symbol);
    }
    if ((chain.size() + 1) * more.size() > most_cases) break;
    chain.push_back(move);
    ends = std::move(more);
    position = positions.child(position, 0);
    if (starts_stage(position) || std::ranges::count(move->settled, iterated, &Edge::symbol) == 0)
      break;
    move = &plan_.automaton.move(move->after(iterated, false));
  }
  if (chain.size() < shortest_chain) return false;

  // The block that uncovers so many layers of `whole`, and then reads `symbol` under them.
  const auto after = [&](Value* whole, std::size_t layers, Symbol symbol) {
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    BasicBlock* const block = ir_.block("");
    ir_.SetInsertPoint(block);
    for (std::size_t i = 0; i < layers + (symbol == iterated ? 1 : 0); ++i) {
      frame_.open(chain[i]->position, iterated, ir_.lower_exponent(whole, ir_.getInt32(i)), 0);
    }
    ir_.CreateBr(block_of(chain[layers]->after(symbol, false)));
    return block;
  };
  Emitter::Cases cases;
  for (std::size_t layers = 0; layers < chain.size(); ++layers) {
    for (const Symbol end : ends) {
      const Word whole = runtime::constant(end) + layers * runtime::exponent_one;
      cases.emplace_back(whole, after(ir_.word(whole), layers, end));
    }
  }
  BasicBlock* const rest = ir_.block("");
  ir_.dispatch(word, cases, rest, Odds::seldom);
  ir_.SetInsertPoint(rest);
  ir_.leave_if(ir_.CreateICmpUGE(word, ir_.word(chain.size() * runtime::exponent_one)),
               after(word, chain.size() - 1, iterated));
  return true;
}

void StateLowering::inspect_thunk(State state, const Action& move, Value* word, BasicBlock* again) {
  const auto read_again = [&](Value* newer) {
    frame_.set(plan_.book.variable_at(move.position), newer);
    ir_.CreateBr(again);
  };
  if (plan_.language.innermost) return read_again(ir_.field(word, thunk_tag, 0));

  // Mostly a pending subterm is settled at once, and this state resumes.
  if (unit_.mode == Mode::force && move.thunk.empty()) {
    const Action& then = plan_.automaton.move(move.undecided);
    if (then.kind == Action::Kind::rewrite_inside && then.position == move.position &&
        then.watch == Action::unwatched && then.next == state) {
      return read_again(ir_.call(plan_.helper(FunctionInfo::Kind::force), word));
    }
  }

  BasicBlock* const undone = ir_.block("");
  ir_.leave_if(ir_.CreateNot(ir_.is_indirection(word)), undone);
  read_again(follow(plan_, ir_, word));
  ir_.SetInsertPoint(undone);
  if (unit_.mode == Mode::speculate) {
    ir_.CreateBr(give_up());
  } else {
    switch_on_head(move, word, thunk_tag, block_of(move.undecided, !move.thunk.empty()));
  }
}

/// The block for a settled word that is none of the wanted words and heads.
BasicBlock* StateLowering::compare_large_numerals(const Action& move, Value* word) {
  const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
  BasicBlock* rest = block_of(move.otherwise);
  for (const auto& [symbol, target] : move.settled) {
    if (!plan_.info(symbol).numeral) continue;
    const Word numeral = plan_.constants.word(symbol);
    if (!runtime::has_node(numeral)) continue;
    ir_.SetInsertPoint(ir_.block(""));
    Value* const order = ir_.ask(runtime::Service::compare_standing, {word, ir_.word(numeral)});
    ir_.CreateCondBr(ir_.is(order, runtime::as_word(runtime::Order::same)), block_of(target), rest);
    rest = ir_.GetInsertBlock();
  }
  return rest;
}

}  // namespace setjit::jit
