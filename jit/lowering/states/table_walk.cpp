#include "jit/lowering/states/table_walk.hpp"

#include <algorithm>

#include "runtime/builtins/literals.hpp"

namespace setjit::jit {

using automaton::Action;
using runtime::Word;

namespace {

/// So many walks take about as long as compiling the function would. Whatever comes after, at most
/// as much time is lost as had to be spent.
constexpr std::uint32_t most_walks = 256;
/// The arguments past the registers lie in the heap's slack, which has room for far more.
constexpr std::size_t most_walked_arguments = 4096;
constexpr std::size_t states_between_checks = 64;

}  // namespace

bool TableWalk::admits(FunctionId function, const FunctionInfo& info) {
  return info.kind == FunctionInfo::Kind::match && info.mode != Mode::speculate && info.state &&
         !info.is_alone && !info.group && !info.term && calls_[function]++ < most_walks;
}

FunctionId TableWalk::follow(FunctionId function, const FunctionInfo& info,
                             const runtime::Arguments& arguments,
                             const std::function<void()>& on_progress) {
  values_ = {};
  for (std::size_t i = 0; i < info.parameters.size(); ++i)
    values_[info.parameters[i]] = arguments(i);
  State state = info.state;
  for (std::size_t count = 1; const State next = successor(state); ++count) {
    state = next;
    if (count % states_between_checks == 0) on_progress();
  }

  FunctionInfo rest = liveness_.continuation(state, info.symbol, info.mode);
  rest.is_alone = is_compiled_alone(state);
  const auto is_known = [&](TermId variable) { return values_.contains(variable); };
  if (rest.parameters.size() > most_walked_arguments ||
      !std::ranges::all_of(rest.parameters, is_known))
    return function;
  const FunctionId found = functions_.intern(rest);
  for (std::size_t i = 0; i < rest.parameters.size(); ++i)
    arguments(i) = values_.at(rest.parameters[i]);
  return found;
}

// Where a walk ends in the middle of a pattern, the next may end one state later, and so on. With
// few goals left the states ahead are mostly one path, which is cheaper to compile in one piece.
bool TableWalk::is_compiled_alone(State state) {
  const Action::Kind kind = automaton_.action(state).kind;
  return kind == Action::Kind::check || kind == Action::Kind::fire ||
         automaton_.goals(state).size() > automaton::few_goals;
}

State TableWalk::successor(State state) {
  const Action& action = automaton_.action(state);
  if (action.kind == Action::Kind::inspect) return inspect(action);
  const bool compares =
      action.kind == Action::Kind::compare_standing || action.kind == Action::Kind::compare;
  return compares && !action.rival ? compare(action) : State{};
}

std::optional<Word> TableWalk::stable_word_at(Position position) {
  const auto found = values_.find(book_.variable_at(position));
  if (found == values_.end()) return std::nullopt;
  const Word word = runtime::resolve(found->second);
  return runtime::is_thunk(word) ? std::nullopt : std::optional(word);
}

State TableWalk::inspect(const Action& action) {
  const std::optional<Word> word = stable_word_at(action.position);
  if (!word) return {};
  const runtime::Signature& signature = book_.signature();
  Symbol symbol;
  if (runtime::is_literal(*word)) {
    const auto is_literal = [&](const automaton::Edge& edge) {
      return signature[edge.symbol].literal;
    };
    if (std::ranges::any_of(action.stable, is_literal)) return {};
  } else if (const std::uint32_t head = runtime::head_of(*word, iterated_);
             head != runtime::variable) {
    symbol = Symbol{head};
  }
  const automaton::Edge& edge = action.after({symbol});
  if (edge.transition.targets.size() != 1 || (edge.symbol && book_.is_wide(edge.symbol))) return {};

  values_[book_.variable_at(action.position)] = *word;
  for (std::uint32_t i = 0; edge.symbol && i < signature[edge.symbol].arity(); ++i) {
    values_[book_.variable_at(book_.positions().child(action.position, i))] =
        runtime::argument_of(*word, i);
  }
  return edge.outer();
}

// Equal words are equal terms. Unequal ones are unequal terms if both are interned, or if they
// differ at the root.
State TableWalk::compare(const Action& action) {
  for (const auto& [first, later] : book_[action.rule].equalities) {
    const std::optional<Word> left = stable_word_at(first);
    const std::optional<Word> right = stable_word_at(later);
    if (!left || !right) return {};
    if (*left == *right) continue;
    const bool differ = (runtime::is_interned(*left) && runtime::is_interned(*right)) ||
                        runtime::is_small(*left) || runtime::is_small(*right) ||
                        runtime::head_of(*left, iterated_) != runtime::head_of(*right, iterated_);
    return differ ? action.otherwise : State{};
  }
  return action.next;
}

}  // namespace setjit::jit
