#include "explore/successors/case_folding.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "automaton/rules/overlap.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::explore {

CaseFolder::CaseFolder(automaton::RuleSet& rules) : rules_(rules), pool_(rules.pool) {
  for (const bool built_in : {false, true}) {
    for (std::size_t i = 0; i < rules.rules.size(); ++i) {
      if (rules.rules[i].built_in == built_in)
        by_head_[pool_.symbol(rules.rules[i].lhs)].rules.push_back(i);
    }
  }
}

TermId CaseFolder::fold(TermId term, Folded& folded) {
  const auto is_new = [&](TermId parent, std::uint32_t) { return !folded.contains(parent); };
  std::vector<TermId> arguments;
  for (const TermId part : pool_.subterms({&term, 1}, is_new)) {
    if (folded.contains(part)) continue;
    TermId result = part;
    if (const Symbol symbol = pool_.symbol(part)) {
      arguments.clear();
      for (const TermId argument : pool_.arguments(part)) arguments.push_back(folded.at(argument));
      result = pool_.apply(symbol, arguments);
      const runtime::Builtin* const builtin = rules_.signature[symbol].builtin;
      const std::optional<TermId> smaller = builtin == &runtime::builtins::equal
                                                ? compare(arguments[0], arguments[1])
                                            : builtin == nullptr ? step(result)
                                                                 : std::nullopt;
      steps_ += smaller ? 1 : 0;
      result = smaller.value_or(result);
    }
    folded[part] = result;
  }
  return folded.at(term);
}

bool CaseFolder::has_rules(Symbol symbol) const {
  return by_head_.contains(symbol) || rules_.signature[symbol].builtin != nullptr;
}

bool CaseFolder::is_root_stable(TermId term) const {
  return pool_.symbol(term) && !has_rules(pool_.symbol(term));
}

std::optional<TermId> CaseFolder::compare(TermId left, TermId right) {
  if (!is_root_stable(left) || !is_root_stable(right)) return std::nullopt;
  const runtime::SymbolInfo& first = rules_.signature[pool_.symbol(left)];
  const runtime::SymbolInfo& second = rules_.signature[pool_.symbol(right)];
  const bool are_free = (first.literal && second.literal) || (first.distinct && second.distinct);
  const bool same_head = pool_.symbol(left) == pool_.symbol(right);
  if (!are_free || (same_head && first.arity() != 0)) return std::nullopt;
  return pool_.apply(rules_.signature.truth_value(same_head));
}

// The argument with the most different symbols tells the rules apart best.
void CaseFolder::index_rules(RuleIndex& index) const {
  const std::size_t arity = pool_.arguments(rules_.rules[index.rules.front()].lhs).size();
  for (std::size_t argument = 0; argument < arity; ++argument) {
    decltype(index.wanting) wanting{{Symbol{}, {}}};
    for (std::size_t place = 0; place < index.rules.size(); ++place) {
      const TermId wanted = pool_.arguments(rules_.rules[index.rules[place]].lhs)[argument];
      wanting[is_root_stable(wanted) ? pool_.symbol(wanted) : Symbol{}].push_back(place);
    }
    if (wanting.size() <= index.wanting.size()) continue;
    index.wanting = std::move(wanting);
    index.argument = argument;
  }
}

std::vector<std::size_t> CaseFolder::candidates(RuleIndex& index, TermId call) const {
  if (pool_.arguments(call).empty()) return index.rules;
  if (index.wanting.empty()) index_rules(index);
  const TermId given = pool_.arguments(call)[index.argument];
  const std::vector<std::size_t>& for_any = index.wanting.at(Symbol{});
  std::vector<std::size_t> found;
  if (!is_root_stable(given)) {
    // Only a rule that takes any symbol there can fire, and those after it do not matter.
    const std::size_t count = for_any.empty() ? 0 : for_any.back() + 1;
    std::ranges::copy(std::span(index.rules).first(count), std::back_inserter(found));
    return found;
  }
  const auto own = index.wanting.find(pool_.symbol(given));
  if (own == index.wanting.end()) {
    found = for_any;
  } else {
    std::ranges::merge(own->second, for_any, std::back_inserter(found));
  }
  for (std::size_t& place : found) place = index.rules[place];
  return found;
}

std::optional<TermId> CaseFolder::step(TermId call) {
  const auto found = by_head_.find(pool_.symbol(call));
  if (found == by_head_.end()) return std::nullopt;
  std::vector<std::size_t> alive;
  Bindings bindings;
  for (const std::size_t index : candidates(found->second, call)) {
    const automaton::Rule& rule = rules_.rules[index];
    const Match matches = match(rule.lhs, call, bindings);
    if (matches == Match::never) continue;
    const bool fires =
        matches == Match::always && rule.conditions.empty() &&
        std::ranges::none_of(alive, [&](auto other) { return disagree(other, index); });
    if (fires) {
      const auto bound = std::ranges::find(bindings, rule.rhs, &Bindings::value_type::first);
      if (bound != bindings.end()) return bound->second;
      if (is_root_stable(rule.rhs) && pool_.arguments(rule.rhs).empty()) return rule.rhs;
    }
    alive.push_back(index);
  }
  return std::nullopt;
}

CaseFolder::Match CaseFolder::match(TermId pattern, TermId call, Bindings& bindings) const {
  bindings.clear();
  Match result = Match::always;
  // Breadth first, so that a case function's first argument rules out most rules at once.
  std::vector<std::pair<TermId, TermId>> parents{{pattern, call}};
  for (std::size_t next = 0; next < parents.size(); ++next) {
    const std::span<const TermId> wanted = pool_.arguments(parents[next].first);
    const std::span<const TermId> given = pool_.arguments(parents[next].second);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (pool_.is_variable(wanted[i])) {
        const auto bound = std::ranges::find(bindings, wanted[i], &Bindings::value_type::first);
        if (bound != bindings.end() && bound->second != given[i]) result = Match::perhaps;
        if (bound == bindings.end()) bindings.emplace_back(wanted[i], given[i]);
      } else if (!is_root_stable(wanted[i]) || !is_root_stable(given[i])) {
        result = Match::perhaps;
      } else if (pool_.symbol(wanted[i]) != pool_.symbol(given[i])) {
        return Match::never;
      } else {
        parents.emplace_back(wanted[i], given[i]);
      }
    }
  }
  return result;
}

bool CaseFolder::disagree(std::size_t earlier, std::size_t later) {
  const auto [entry, is_new] = disagreements_.try_emplace({earlier, later});
  if (is_new) {
    entry->second = automaton::overlap(pool_, rules_.rules[earlier], rules_.rules[later]) ==
                    automaton::Overlap::disagree;
  }
  return entry->second;
}

}  // namespace setjit::explore
