#include "automaton/rules/rule_book.hpp"

#include <algorithm>
#include <string>

#include "automaton/rules/stuck_pattern.hpp"

namespace setjit::automaton {

std::vector<TermId> PlacedRule::terms() const {
  std::vector<TermId> all;
  for (const Condition& condition : conditions)
    all.insert(all.end(), {condition.left, condition.right});
  all.push_back(rhs);
  return all;
}

RuleBook::RuleBook(RuleSet rules, EvaluationOrder order) : set_(std::move(rules)), order_(order) {
  for (std::size_t i = 0; i < set_.rules.size(); ++i) replace_matching_conditions(RuleId{i});
  for (std::size_t i = 0; i < set_.rules.size(); ++i) {
    patterns_.add(RuleId{i}, pool(), set_.rules[i].lhs);
  }
  for (std::size_t i = 0; i < set_.rules.size(); ++i) rules_.push_back(place(RuleId{i}));
  find_rules_that_match_thunks();
}

void RuleBook::extend(const RuleSet& grown) {
  const Symbol first_new{signature().symbol_count()};
  signature().add_late_symbols(grown.signature);
  std::unordered_map<TermId, TermId> copies;
  const auto copy = [&](TermId& term) { term = pool().copy(grown.pool, term, copies); };
  const auto is_old = [&](const Rule& rule) { return grown.pool.symbol(rule.lhs) < first_new; };
  const auto last_old = std::find_if(grown.rules.rbegin(), grown.rules.rend(), is_old);
  for (const Rule& late : std::span(last_old.base(), grown.rules.end())) {
    Rule& rule = set_.rules.emplace_back(late);
    copy(rule.lhs);
    copy(rule.rhs);
    for (Condition& condition : rule.conditions) {
      copy(condition.left);
      copy(condition.right);
    }
    patterns_.add(RuleId{set_.rules.size() - 1}, pool(), rule.lhs);
  }
  while (rules_.size() < set_.rules.size()) rules_.push_back(place(RuleId{rules_.size()}));
}

// Matching a thunk is slow, so a rule does it only where forcing the thunk first could make a
// difference. It makes none where no rule applies to the subpattern and the symbol's own rules do
// not overlap, as in `ap(ap(K, X), Y)`.
void RuleBook::find_rules_that_match_thunks() {
  std::unordered_map<Symbol, bool> overlapping;
  for (PlacedRule& rule : rules_) {
    for (std::uint32_t i = 1; i < rule.pattern.size() && !rule.built_in && !rule.matches_thunks;
         ++i) {
      if (!is_defined(rule.pattern[i].symbol)) continue;
      if (!overlapping.contains(rule.head())) overlapping[rule.head()] = has_overlaps(rule.head());
      rule.matches_thunks =
          order_.lets_patterns_match_thunks() &&
          (overlapping[rule.head()] || !is_stuck(*this, rule.pattern[i].term, Clash::alone));
    }
  }
  // The second test covers orthogonal rules whose variables meet another rule's symbols. It would
  // move the steps that any remaining pattern sees, so it clears all rules or none.
  for (PlacedRule& rule : rules_) {
    const auto may_be_rewritten = [&](const Pattern::Obligation& inner) {
      return is_defined(inner.symbol) && !is_stuck(*this, inner.term, Clash::met_first);
    };
    rule.races_inner_steps =
        rule.matches_thunks && (overlapping[rule.head()] ||
                                std::any_of(rule.pattern.obligations().begin() + 1,
                                            rule.pattern.obligations().end(), may_be_rewritten));
  }
  if (std::ranges::none_of(rules_, &PlacedRule::races_inner_steps)) {
    for (PlacedRule& rule : rules_) rule.matches_thunks = false;
  }
  // In a convergent system, only the symbols with such patterns force what they compare. Any other
  // rule, such as `eq(X, X) -> true`, is quicker if it can see that both sides are one thunk.
  for (PlacedRule& rule : rules_) {
    rule.compares_forced = order_.compares_only_normal_forms()
                               ? !rule.built_in
                               : order_.is_free() && overlapping.contains(rule.head());
  }
}

bool RuleBook::has_overlaps(Symbol head) const {
  const std::span<const RuleId> rules = rules_of(head);
  if (rules.size() > most_rules_to_pair) return true;
  for (std::size_t later = 0; later < rules.size(); ++later) {
    for (const RuleId earlier : rules.first(later)) {
      if (overlap(earlier, rules[later]) != Overlap::none) return true;
    }
  }
  return false;
}

// `t matches p` becomes `matches(t, xs) = matched`, where xs are the variables of p that are bound
// already, and each new variable y becomes `y(t)`, for the hidden rules
//
//   matches(p, xs) -> matched        y(p) -> y
void RuleBook::replace_matching_conditions(RuleId id) {
  const auto binds = [](const Condition& c) { return c.kind == Condition::Kind::matches; };
  if (std::ranges::none_of(set_.rules[id.index()].conditions, binds)) return;

  Rule rule = set_.rules[id.index()];
  const auto hidden = [&](const std::string& name, std::size_t arity) {
    return set_.signature.add_hidden_symbol(
        {.name = '#' + name, .arguments = std::vector(arity, runtime::any_sort)});
  };
  const auto add_rule = [&](TermId lhs, TermId rhs) {
    set_.rules.push_back({.lhs = lhs, .rhs = rhs, .place = rule.place, .built_in = true});
  };
  std::unordered_map<TermId, TermId> bound;
  for (const TermId term : pool().subterms(rule.lhs)) {
    if (pool().is_variable(term)) bound[term] = term;
  }
  const auto substitute = [&](TermId term) {
    auto replaced = bound;
    return pool().copy(pool(), term, replaced);
  };

  for (Condition& condition : rule.conditions) {
    condition.left = substitute(condition.left);
    if (!binds(condition)) {
      condition.right = substitute(condition.right);
      continue;
    }
    std::vector<TermId> formal{condition.right};
    std::vector<TermId> actual{condition.left};
    for (const TermId term : pool().subterms(condition.right)) {
      if (!pool().is_variable(term)) continue;
      if (bound.contains(term)) {
        formal.push_back(term);
        actual.push_back(bound[term]);
      } else {
        const Symbol part = hidden(pool().text(term), 1);
        add_rule(pool().apply(part, {condition.right}), term);
        bound[term] = pool().apply(part, {condition.left});
      }
    }
    const Symbol matches = hidden("matches", formal.size());
    const TermId matched = pool().apply(hidden("matched", 0));
    add_rule(pool().apply(matches, formal), matched);
    condition = {Condition::Kind::equal, pool().apply(matches, actual), matched};
  }
  rule.rhs = substitute(rule.rhs);
  set_.rules[id.index()] = std::move(rule);
}

PlacedRule RuleBook::place(RuleId id) {
  const Rule& rule = set_.rules[id.index()];
  PlacedRule placed{.pattern = patterns_[id], .built_in = rule.built_in};
  const Pattern& pattern = placed.pattern;
  std::unordered_map<TermId, TermId> renamed;
  std::vector<bool> is_open(pattern.size());
  for (const auto& [position, variable, parent] : pattern.variables()) {
    is_open[parent] = true;
    const auto [entry, added] = renamed.try_emplace(variable, variable_at(position));
    if (!added) placed.equalities.emplace_back(*position_of(entry->second), position);
  }
  auto for_lhs = renamed;
  placed.lhs = pool().copy(pool(), rule.lhs, for_lhs);

  placed.has_call_inside =
      std::any_of(pattern.obligations().begin() + 1, pattern.obligations().end(),
                  [&](const auto& obligation) { return is_defined(obligation.symbol); });
  // A subterm that may have been a thunk when it matched is built anew.
  if (!placed.has_call_inside || order_.compares_only_normal_forms()) {
    for (std::uint32_t i = pattern.size(); i-- > 1;) {
      if (!is_open[i]) continue;
      is_open[pattern[i].parent] = true;
      renamed[pattern[i].term] = variable_at(pattern[i].position);
    }
  }
  for (const auto& [kind, left, right] : rule.conditions) {
    placed.conditions.push_back(
        {kind, pool().copy(pool(), left, renamed), pool().copy(pool(), right, renamed)});
  }
  placed.rhs = pool().copy(pool(), rule.rhs, renamed);

  const auto read = [&](Position position) {
    placed.reads.emplace_back(position, *pattern.find(positions().parent(position)));
  };
  for (const TermId term : pool().subterms(placed.terms())) {
    if (const auto position = position_of(term)) read(*position);
  }
  for (const auto& [first, later] : placed.equalities) {
    read(first);
    read(later);
  }
  return placed;
}

Overlap RuleBook::overlap(RuleId first, RuleId second) const {
  return automaton::overlap(pool(), set_.rules[first.index()], set_.rules[second.index()]);
}

// A language's own rules are tried strictly in order, so that `a && b` looks at `a` first.
bool RuleBook::waits_for(RuleId later, RuleId earlier) {
  const auto [entry, added] =
      waits_.try_emplace(std::uint64_t{later.index()} << 32U | earlier.index());
  if (added) {
    const Overlap how = overlap(earlier, later);
    entry->second = how == Overlap::disagree || (how == Overlap::agree && (*this)[later].built_in);
  }
  return entry->second;
}

TermId RuleBook::variable_at(Position position) {
  const auto [entry, added] = variables_.try_emplace(position);
  if (added) {
    // No reader gives a name with a null in it.
    entry->second = pool().variable('\0' + std::to_string(position.index()));
    variable_positions_[entry->second] = position;
  }
  return entry->second;
}

std::optional<Position> RuleBook::position_of(TermId variable) const {
  const auto found = variable_positions_.find(variable);
  return found == variable_positions_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace setjit::automaton
