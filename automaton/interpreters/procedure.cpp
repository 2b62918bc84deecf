#include "automaton/interpreters/procedure.hpp"

#include <algorithm>
#include <vector>

namespace setjit::automaton::interpreters {
namespace {

void subtract(std::set<Redex>& from, const std::set<Redex>& removed) {
  for (const Redex& redex : removed) from.erase(redex);
}

}  // namespace

Word Procedure::normalize(Word t0, const Select& select) {
  Knowledge known{t0, ConfigurationTree(automaton_, terms_)};
  auto& [t, ct, reds, am, dis, en] = known;
  while (!ct.buds().empty() || !reds.empty()) {
    poll(known);
    const auto [kind, subject] = select(known);
    if (kind == Selected::Kind::grow) {
      for (const Redex& match : ct.grow(subject.position, t)) reds.insert(match);
    } else {
      subtract(reds, ct.prune(subject.position));
      t = rewrite(t, subject);
    }
  }
  return t;
}

Word Procedure::normalize_non_linear(Word t0, const Select& select) {
  Knowledge known{t0, ConfigurationTree(automaton_, terms_)};
  auto& [t, ct, reds, am, dis, en] = known;
  while (!ct.buds().empty() || !reds.empty() || !en.empty() || !am.empty()) {
    poll(known);
    const auto [kind, subject] = select(known);
    if (kind == Selected::Kind::grow) {
      for (const Redex& match : ct.grow(subject.position, t)) {
        (needs_check(match.rule) ? am : reds).insert(match);
      }
    } else if (kind == Selected::Kind::check) {
      am.erase(subject);
      (contractum(t, subject) ? en : dis).insert(subject);
    } else {
      const std::set<Redex> pruned = ct.prune(subject.position);
      subtract(reds, pruned);
      update(known, pruned, subject.position);
      t = rewrite(t, subject);
    }
  }
  return t;
}

void Procedure::update(Knowledge& known, const std::set<Redex>& pruned, const Path& p) {
  auto& [t, ct, reds, am, dis, en] = known;
  subtract(en, pruned);
  subtract(dis, pruned);
  std::set<Redex> rem;
  for (const std::set<Redex>* checked : {&en, &dis}) {
    for (const Redex& match : *checked) {
      if (is_affected(match, p)) rem.insert(match);
    }
  }
  subtract(en, rem);
  subtract(dis, rem);
  subtract(am, pruned);
  am.merge(rem);
}

bool Procedure::needs_check(RuleId rule) {
  const RuleForm& form = instances_[rule];
  return !form.is_linear || !form.conditions.empty();
}

/// Whether a repeated variable of the match stands at or above `p`.
bool Procedure::is_affected(const Redex& match, const Path& p) const {
  const auto [end, below] = std::ranges::mismatch(match.position, p);
  if (end != match.position.end()) return false;
  const TermPool& pool = instances_.rules().pool;
  const Rule& rule = instances_.rules().rules[match.rule.index()];
  if (!rule.conditions.empty()) return true;
  TermId part = rule.lhs;
  for (auto index = below; index != p.end() && !pool.is_variable(part); ++index) {
    part = pool.arguments(part)[*index];
  }
  return pool.is_variable(part) && count_variables(pool, rule.lhs)[part] > 1;
}

/// The instance of the right-hand side. None where the check of a pre-match fails.
std::optional<Word> Procedure::contractum(Word t, const Redex& redex) {
  const RuleForm& form = instances_[redex.rule];
  std::vector<Word> substitution(form.size);
  if (!instances_.bind(form.lhs, Terms::at(t, redex.position), substitution)) return std::nullopt;
  const auto side = [&](const RuleForm::Recipe& recipe) {
    return normalize_side_(instances_.build(recipe, substitution));
  };
  for (const auto& [kind, left, right, pattern] : form.conditions) {
    const Word value = side(left);
    const bool holds = kind == Condition::Kind::matches
                           ? instances_.bind(pattern, value, substitution)
                           : (value == side(right)) == (kind == Condition::Kind::equal);
    if (!holds) return std::nullopt;
  }
  return instances_.build(form.rhs, substitution);
}

/// The paper's t[(ℓ → r)@p].
Word Procedure::rewrite(Word t, const Redex& redex) {
  budget_.count_step(redex.rule);
  const std::optional<Word> result = contractum(t, redex);
  if (!result) throw runtime::Failure("a condition held once, and failed on the same term later");
  return terms_.replace(t, redex.position, *result);
}

void Procedure::poll(const Knowledge& known) {
  if (terms_.table().wants_collection()) {
    terms_.collect({&known.t, 1});
    budget_.count_collection();
  }
  budget_.check(terms_.table().bytes() + automaton_.bytes() + known.ct.bytes());
}

}  // namespace setjit::automaton::interpreters
