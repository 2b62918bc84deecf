#include "mcrl2/translation/enumeration/domains.hpp"

#include <algorithm>

#include "mcrl2/prelude/primitives.hpp"
#include "mcrl2/translation/symbolic/simplifier.hpp"
#include "mcrl2/translation/symbolic/symbolic_copies.hpp"

namespace setjit::mcrl2 {
namespace {

using Bounded = Domain::Bounded;

/// A condition is read by recursion. What lies deeper gives no bound.
constexpr std::size_t deepest_test = 200;
/// So many functions may be unfolded inside each other, and so many in all.
constexpr std::size_t deepest_unfolding = 4;
constexpr std::size_t most_unfoldings = 200;

}  // namespace

void Domain::intersect(const Domain& other) {
  const auto add = [](std::vector<TermId>& own, const std::vector<TermId>& more) {
    for (const TermId term : more) {
      if (std::ranges::count(own, term) == 0) own.push_back(term);
    }
  };
  add(lower, other.lower);
  add(upper, other.upper);
  add(further, other.further);
  below = std::max(below, other.below);
  above = std::max(above, other.above);
}

Domains::Domains(Library& library, TypedTerm variable, std::span<const TypedTerm> open)
    : library_(library), builder_(library), variable_(variable), open_(open) {
  for (const TypedTerm& one : open) uses_[one.term] = {one.term == variable.term, true};
}

Domains::Uses Domains::uses(TermId term) {
  const auto is_new = [&](TermId parent, std::uint32_t) { return !uses_.contains(parent); };
  for (const TermId part : pool().subterms({&term, 1}, is_new)) {
    if (uses_.contains(part)) continue;
    Uses found;
    for (const TermId argument : pool().arguments(part)) {
      found.variable |= uses_.at(argument).variable;
      found.any_open |= uses_.at(argument).any_open;
    }
    uses_[part] = found;
  }
  return uses_.at(term);
}

std::string_view Domains::operation_at(TermId term) const {
  const Instance* instance = library_.instance_of(library_.pool().symbol(term));
  return instance == nullptr ? "" : instance->operation->name;
}

std::vector<TermId> Domains::arguments(TermId term) {
  return {pool().arguments(term).begin(), pool().arguments(term).end()};
}

Domain Domains::by_sort() {
  if (variable_.sort != pos_sort && variable_.sort != nat_sort) return {};
  return {.lower = {builder_.number(variable_.sort == pos_sort ? "1" : "0")},
          .below = Bounded::yes};
}

Domain Domains::of(std::span<const TermId> tests) {
  Domain domain = by_sort();
  for (const TermId test : tests) {
    if (uses(test).variable) domain.intersect(where(test, true));
  }
  return domain;
}

TermId Domains::tightest(std::span<const TermId> bounds, bool is_upper) {
  TermId bound = bounds.front();
  for (const TermId other : bounds.subspan(1))
    bound = integer(is_upper ? "min" : "max", bound, other);
  return bound;
}

TermId Domains::as_term(const Domain& domain) {
  Domain whole = by_sort();
  whole.intersect(domain);
  const auto end = [&](std::span<const TermId> bounds, bool is_upper) {
    return bounds.empty() ? builder_.helper("_endless")
                          : builder_.helper("_end", {tightest(bounds, is_upper)});
  };
  TermId term = builder_.helper("_range", {end(whole.lower, false), end(whole.upper, true)});
  for (std::size_t i = whole.further.size(); i-- > 0;) {
    term = builder_.helper("_meet", {whole.further[i], term});
  }
  return term;
}

Domain Domains::listed(TermId domain, Bounded bounded) {
  return {.further = {domain}, .below = bounded, .above = bounded};
}

Domain Domains::either(const Domain& a, const Domain& b) {
  const Bounded sorted = by_sort().below;
  const Domain joined{.below = std::max(sorted, std::min(a.below, b.below)),
                      .above = std::min(a.above, b.above)};
  if (joined.below == sorted && joined.above == Bounded::no) return {};
  return {{}, {}, {builder_.helper("_join", {as_term(a), as_term(b)})}, joined.below, joined.above};
}

Domain Domains::branch(TermId test, const Domain& a, const Domain& b) {
  const auto of_both = [](Bounded x, Bounded y) { return x == y ? x : Bounded::perhaps; };
  const Domain chosen{.below = of_both(a.below, b.below), .above = of_both(a.above, b.above)};
  if (chosen.below == Bounded::no && chosen.above == Bounded::no) return {};
  const TermId term = builder_.helper("_branch", {test, as_term(a), as_term(b)});
  return {{}, {}, {term}, chosen.below, chosen.above};
}

Domain Domains::where(TermId test, bool wanted) {
  if (test == builder_.truth(wanted) || depth_ > deepest_test) return {};
  if (test == builder_.truth(!wanted)) {
    return listed(builder_.helper("_among", {builder_.list({})}), Bounded::yes);
  }
  if (!uses(test).any_open) {
    const TermId holds = wanted ? test : builder_.apply("!", bool_sort, {test});
    return listed(builder_.helper("_only_if", {holds}), Bounded::perhaps);
  }
  if (const auto found = known_.find({test, wanted}); found != known_.end()) return found->second;
  ++depth_;
  Domain domain =
      operation_at(test).empty() ? where_call(test, wanted) : where_operation(test, wanted);
  --depth_;
  return known_[{test, wanted}] = std::move(domain);
}

Domain Domains::where_operation(TermId test, bool wanted) {
  const Instance instance = *library_.instance_of(pool().symbol(test));
  const std::string_view name = instance.operation->name;
  const std::vector<TermId> parts = arguments(test);
  if (name == "!") return where(parts[0], !wanted);
  if (name == "&&" || name == "||" || name == "=>") {
    Domain left = where(parts[0], wanted != (name == "=>"));
    const Domain right = where(parts[1], wanted);
    if (wanted != (name == "&&")) return either(left, right);
    left.intersect(right);
    return left;
  }
  if (name == "if") {
    Domain yes = where(parts[1], wanted);
    Domain no = where(parts[2], wanted);
    if (!uses(parts[0]).any_open) return branch(parts[0], yes, no);
    yes.intersect(where(parts[0], true));
    no.intersect(where(parts[0], false));
    return either(yes, no);
  }
  if (name == "<" || name == "<=") {
    return where_at_most(parts[wanted ? 0 : 1], parts[wanted ? 1 : 0], wanted == (name == "<"),
                         instance.first);
  }
  const bool is_exact = library_.equality_is_identity() || variable_.sort.numeric();
  if (!wanted || !is_exact || (name != "==" && name != "in")) return {};
  for (const std::size_t side : {0, 1}) {
    const TermId other = parts[1 - side];
    if (parts[side] != variable_.term || uses(other).any_open || (name == "in" && side == 1))
      continue;
    if (instance.operation->is_on_demand()) {
      return listed(builder_.helper("_among_collection", {other}), Bounded::perhaps);
    }
    return listed(builder_.helper("_among", {name == "in" ? other : builder_.list({&other, 1})}),
                  Bounded::yes);
  }
  if (name == "in") return {};
  Domain domain = where_at_most(parts[0], parts[1], false, instance.first);
  domain.intersect(where_at_most(parts[1], parts[0], false, instance.first));
  return domain;
}

// Reads through a function with one equation, such as `legal(n) = n < 8`, and through one that
// chooses by a constant in its first argument, as the case functions of a linear process do.
Domain Domains::where_call(TermId call, bool wanted) {
  Symbol symbol = pool().symbol(call);
  if (!symbol || ++effort_ > most_unfoldings) return {};
  std::vector<TermId> parts = arguments(call);
  if (library_.signature()[symbol].builtin == &primitives::apply) {
    const Symbol function = pool().symbol(parts.front());
    symbol = function ? attributes_of(library_.signature()[function]).body : Symbol{};
  }
  if (!symbol || parts.empty() || unfolding_.size() == deepest_unfolding) return {};
  if (!unfolding_.insert(symbol).second) return {};

  const TermId first = parts.front();
  const std::vector<std::size_t> rules = library_.symbolic_copies().order_free_rules(symbol);
  std::optional<Domain> domain;
  for (std::size_t i = rules.size(); i-- > 0;) {
    const automaton::Rule rule = library_.rules().rules[rules[i]];
    const TermId wanted_first = pool().arguments(rule.lhs).front();
    const bool chooses = pool().symbol(wanted_first) && pool().arguments(wanted_first).empty() &&
                         !uses(first).any_open;
    parts.front() = chooses ? wanted_first : first;
    std::unordered_map<TermId, TermId> values;
    if (!rule.conditions.empty() ||
        !match_as_written(pool(), rule.lhs, pool().apply(symbol, parts), values))
      continue;
    const Domain own = where(pool().copy(pool(), rule.rhs, values), wanted);
    const TermId is_chosen = builder_.helper("_identical", {first, wanted_first});
    domain =
        chooses && first != wanted_first ? branch(is_chosen, own, domain.value_or(Domain{})) : own;
  }
  unfolding_.erase(symbol);
  return domain.value_or(Domain{});
}

}  // namespace setjit::mcrl2
