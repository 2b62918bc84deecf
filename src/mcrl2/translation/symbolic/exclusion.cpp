// The conditions of two rules, under the unifier of their left-hand sides, are refuted by a
// tableau. Its comparisons are constraints `a - b <= c`, which have no solution just where their
// graph has a cycle of negative weight.
#include "mcrl2/translation/symbolic/exclusion.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "automaton/rules/overlap.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::mcrl2 {
namespace {

using automaton::TermId;
using automaton::TermPool;
using Values = std::unordered_map<TermId, TermId>;

/// The tableau branches, so it gives up after so many steps, and both rules may then apply.
constexpr int most_steps = 2000;
/// Weights count in these parts of one, so that `<` between reals can take off less than one.
constexpr std::int64_t unit = std::int64_t{2} * most_steps;

/// Both rules' terms in one pool, with the variables of each set apart, and then unified.
class Unifier {
public:
  explicit Unifier(const TermPool& source) : source_(source) {}

  TermId copy(TermId term, int rule) {
    Values values;
    for (const TermId part : source_.subterms(term)) {
      if (source_.is_variable(part))
        values[part] = pool.variable(std::to_string(rule) + source_.text(part));
    }
    TermId made = pool.copy(source_, term, values);
    for (const auto& [variable, value] : solved_) {
      values = {{variable, value}};
      made = pool.copy(pool, made, values);
    }
    return made;
  }

  /// The two are known to unify.
  void unify(TermId first, TermId second) {
    for (int step = 0; step < most_steps; ++step) {
      TermId left = copy(first, 1);
      TermId right = copy(second, 2);
      if (left == right) return;
      while (!pool.is_variable(left) && !pool.is_variable(right)) {
        const auto differing = std::ranges::mismatch(pool.arguments(left), pool.arguments(right));
        if (pool.symbol(left) != pool.symbol(right)) return;
        left = *differing.in1;
        right = *differing.in2;
      }
      solved_.push_back(pool.is_variable(left) ? std::pair(left, right) : std::pair(right, left));
    }
  }

  TermPool pool;

private:
  const TermPool& source_;
  std::vector<std::pair<TermId, TermId>> solved_;
};

class Tableau {
public:
  /// That `left` and `right` are equal or not, or with no `right`, that `left` is true or not.
  struct Claim {
    TermId left;
    bool holds;
    TermId right;
  };
  /// `to - from <= weight`. No term stands for zero.
  struct Difference {
    TermId from, to;
    std::int64_t weight;
  };

  Tableau(const runtime::Signature& signature, const TermPool& pool)
      : signature_(signature), pool_(pool) {}

  bool is_satisfiable(std::vector<Claim> claims, std::vector<Difference> edges = {}) {
    while (!claims.empty()) {
      if (++steps_ > most_steps) return true;
      const Claim claim = claims.back();
      claims.pop_back();
      if (!claim.right) {
        if (const auto verdict = take_apart(claim, claims, edges)) return *verdict;
      } else if (claim.holds) {
        edges.push_back(at_most(claim.left, claim.right, 0));
        edges.push_back(at_most(claim.right, claim.left, 0));
      } else {
        std::vector<Difference> other = edges;
        other.push_back(at_most(claim.left, claim.right, 1));
        if (is_satisfiable(claims, other)) return true;
        edges.push_back(at_most(claim.right, claim.left, 1));
      }
    }
    return !has_negative_cycle(edges);
  }

private:
  std::string_view name(TermId term) const {
    return pool_.symbol(term) ? std::string_view(signature_[pool_.symbol(term)].name) : "";
  }

  /// Gives a verdict only where a branch is found satisfiable.
  std::optional<bool> take_apart(const Claim& claim, std::vector<Claim>& claims,
                                 std::vector<Difference>& edges) {
    const std::string_view head = name(claim.left);
    const std::span<const TermId> parts = pool_.arguments(claim.left);
    const bool holds = claim.holds;
    const std::string_view sort =
        head.empty() ? "" : std::string_view(signature_[pool_.symbol(claim.left)].overload);
    if (head == "!") {
      claims.push_back({parts[0], !holds});
    } else if (head == "&&" || head == "||" || head == "=>") {
      claims.push_back({parts[0], holds != (head == "=>")});
      if (holds != (head == "&&")) {
        if (is_satisfiable(claims, edges)) return true;
        claims.pop_back();
      }
      claims.push_back({parts[1], holds});
    } else if (head == "==") {
      claims.push_back({parts[0], holds, parts[1]});
    } else if ((head == "<" || head == "<=") &&
               (sort.starts_with("Int #") || sort.starts_with("Real #"))) {
      const std::int64_t gap = holds != (head == "<") ? 0 : sort.starts_with("Int") ? unit : 1;
      edges.push_back(at_most(parts[holds ? 0 : 1], parts[holds ? 1 : 0], gap));
    } else {
      const std::int64_t value = signature_.truth_value(holds).index() * unit;
      const auto [base, offset] = split(claim.left);
      edges.push_back({{}, base, value - offset});
      edges.push_back({base, {}, offset - value});
    }
    return std::nullopt;
  }

  /// A term as another plus a constant. Different constructor constants are different numbers.
  std::pair<TermId, std::int64_t> split(TermId term) const {
    const runtime::Symbol symbol = pool_.symbol(term);
    if (!symbol) return {term, 0};
    if (signature_[symbol].literal) {
      std::int32_t value = 0;
      const std::string_view digits = name(term);
      const bool fits =
          std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc{};
      return fits ? std::pair(TermId{}, value * unit) : std::pair(term, std::int64_t{0});
    }
    const std::span<const TermId> parts = pool_.arguments(term);
    if (signature_[symbol].distinct && parts.empty()) return {{}, symbol.index() * unit};
    const bool adds = signature_[symbol].builtin == &runtime::builtins::add;
    const bool has_offset = (adds || signature_[symbol].builtin == &runtime::builtins::subtract) &&
                            pool_.arguments(parts[0]).empty() && pool_.arguments(parts[1]).empty();
    if (!has_offset || split(parts[1]).first) return {term, 0};
    const auto [base, offset] = split(parts[0]);
    return {base, offset + (adds ? 1 : -1) * split(parts[1]).second};
  }

  /// `left + gap <= right`.
  Difference at_most(TermId left, TermId right, std::int64_t gap) const {
    const auto [to, left_offset] = split(left);
    const auto [from, right_offset] = split(right);
    return {from, to, right_offset - left_offset - gap};
  }

  static bool has_negative_cycle(const std::vector<Difference>& edges) {
    std::unordered_map<TermId, std::int64_t> distances;
    for (std::size_t round = 0; round <= distances.size(); ++round) {
      bool changed = false;
      for (const auto& [from, to, weight] : edges) {
        const std::int64_t through = distances[from] + weight;
        changed = changed || through < distances[to];
        distances[to] = std::min(distances[to], through);
      }
      if (!changed) return false;
    }
    return true;
  }

  const runtime::Signature& signature_;
  const TermPool& pool_;
  int steps_ = 0;
};

}  // namespace

bool may_conflict(const automaton::RuleSet& rules, const automaton::Rule& first,
                  const automaton::Rule& second) {
  if (overlap(rules.pool, first, second) != automaton::Overlap::disagree) return false;
  if (first.conditions.empty() && second.conditions.empty()) return true;
  TermPool pool;
  return may_hold(rules.signature, pool, critical_pair(rules.pool, first, second, pool).conditions);
}

CriticalPair critical_pair(const TermPool& source, const automaton::Rule& first,
                           const automaton::Rule& second, TermPool& into) {
  Unifier unifier(source);
  unifier.unify(first.lhs, second.lhs);
  Values copies;
  const auto copy = [&](TermId term, int side) {
    return into.copy(unifier.pool, unifier.copy(term, side), copies);
  };
  CriticalPair pair{copy(first.rhs, 1), copy(second.rhs, 2)};
  for (const int side : {1, 2}) {
    for (const auto& [kind, left, right] : (side == 1 ? first : second).conditions)
      pair.conditions.push_back({kind, copy(left, side), copy(right, side)});
  }
  return pair;
}

bool may_hold(const runtime::Signature& signature, const TermPool& pool,
              std::span<const automaton::Condition> conditions) {
  std::vector<Tableau::Claim> claims;
  for (const auto& [kind, left, right] : conditions) {
    const bool is_false = pool.symbol(right) == signature.truth_value(false);
    const bool is_truth = is_false || pool.symbol(right) == signature.truth_value(true);
    const bool is_denied = kind == automaton::Condition::Kind::unequal;
    claims.push_back({left, is_false == is_denied, is_truth ? TermId{} : right});
  }
  return Tableau(signature, pool).is_satisfiable(claims);
}

}  // namespace setjit::mcrl2
