#include "automaton/rewriting/partial_evaluation.hpp"

#include <algorithm>
#include <vector>

namespace setjit::automaton {
namespace {

/// One symbol is unfolded inside itself at most so deep: recursion is left to native code.
constexpr std::uint32_t deepest_unfolding = 2;
/// A larger right-hand side with calls in it is worth a call.
constexpr std::size_t largest_copied = 16;

}  // namespace

TermId subterm_at(const RuleBook& book, TermId term, Position position) {
  for (const std::uint32_t index : book.positions().path(position)) {
    if (book.pool().is_variable(term)) break;
    term = book.pool().arguments(term)[index];
  }
  return term;
}

TermId instantiate(RuleBook& book, TermId term, TermId call) {
  std::unordered_map<TermId, TermId> replaced;
  for (const TermId subterm : book.pool().subterms(term)) {
    const std::optional<Position> position = book.position_of(subterm);
    if (!position) continue;
    const TermId above = subterm_at(book, call, book.positions().parent(*position));
    if (!book.pool().is_variable(above)) replaced[subterm] = subterm_at(book, call, *position);
  }
  return book.pool().copy(book.pool(), term, replaced);
}

TermId PartialEvaluator::evaluate(TermId term, bool is_needed) {
  TermPool& pool = book_.pool();
  std::vector<TermId> arguments;
  const auto is_new = [&](TermId parent, std::uint32_t) { return !evaluated_.contains(parent); };
  for (const TermId subterm : pool.subterms({&term, 1}, is_new)) {
    if (evaluated_.contains(subterm)) continue;
    TermId result = subterm;
    if (const Symbol symbol = pool.symbol(subterm)) {
      arguments.clear();
      for (const TermId argument : pool.arguments(subterm))
        arguments.push_back(evaluated_[argument]);
      result = pool.apply(symbol, arguments);
      const Sort sort = book_.signature()[symbol].result;
      const bool may_step = is_needed && subterm == term ? !sensitivity_.is_ordered(sort)
                                                         : !sensitivity_.is_built_as_written(sort);
      if (may_step) result = evaluate_root(result);
    }
    evaluated_[subterm] = result;
    evaluated_.try_emplace(result, result);
  }
  return evaluated_[term];
}

TermId PartialEvaluator::evaluate_root(TermId term) {
  const Symbol symbol = book_.pool().symbol(term);
  if (!book_.is_call(term) || fuel_ == 0 || unfolding_[symbol] == deepest_unfolding) return term;
  const bool is_blind = fires_unseen(symbol);
  const RuleId rule = is_blind && unfolding_[symbol] != 0 ? RuleId{} : rule_for(term);
  if (!rule) return term;
  --fuel_;
  const std::size_t steps_before = steps_.size();
  steps_.push_back(rule);
  ++unfolding_[symbol];
  const TermId result = evaluate(instantiate(book_, book_[rule].rhs, term), false);
  --unfolding_[symbol];

  // Unrolling a loop that learns nothing from its arguments only makes the code longer.
  const auto recurs = [&](TermId part) { return book_.pool().symbol(part) == symbol; };
  if (!is_blind || std::ranges::none_of(book_.pool().subterms(result), recurs)) return result;
  steps_.resize(steps_before);
  return term;
}

bool PartialEvaluator::fires_unseen(Symbol symbol) {
  return automaton_.action(automaton_.initial(symbol)).kind == Action::Kind::fire;
}

/// The rule that the known symbols of a call lead to, if its step is worth taking now.
RuleId PartialEvaluator::rule_for(TermId call) {
  const TermPool& pool = book_.pool();
  if (book_.signature()[pool.symbol(call)].builtin != nullptr) return {};

  const Action* action = &automaton_.action(automaton_.initial(pool.symbol(call)));
  while (action->kind == Action::Kind::inspect) {
    const TermId subterm = subterm_at(book_, call, action->position);
    if (!pool.symbol(subterm) || book_.is_call(subterm)) return {};
    action = &automaton_.action(action->after({pool.symbol(subterm)}).outer());
  }
  if (action->kind != Action::Kind::fire) return {};

  const TermId rhs = book_[action->rule].rhs;
  const std::vector<TermId> parts = pool.subterms(rhs);
  const auto is_open = [&](TermId part) { return pool.is_variable(part); };
  const auto is_call = [&](TermId part) { return book_.is_call(part); };
  // A closed term costs nothing once its calls are gone, as it becomes a constant of the code.
  const bool is_small =
      parts.size() <= largest_copied ||
      (std::ranges::none_of(parts, is_open) && parts.size() <= 16 * largest_copied &&
       std::cmp_less(std::ranges::count_if(parts, is_call), 4 * largest_copied));
  return is_small ? action->rule : RuleId{};
}

}  // namespace setjit::automaton
