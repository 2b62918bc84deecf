// From a comparison of numbers to bounds on a variable inside it: `i + 1 < n` gives `i <= n - 2`,
// and `a + b == 15` over Pos gives `a <= 14` while `b` has no value yet.
#include <algorithm>

#include "mcrl2/translation/enumeration/domains.hpp"

namespace setjit::mcrl2 {
namespace {

/// Arithmetic is read by recursion, along every path. Past so many subterms it gives no bound.
constexpr std::size_t most_subterms_read = 2000;

}  // namespace

Domain Domains::where_at_most(TermId left, TermId right, bool is_strict, Sort sort) {
  const bool is_integer = variable_.sort.integral() && variable_.sort.depth == 0;
  if (!is_integer || !sort.numeric() || sort.depth > 0) return {};
  Domain domain;
  for (const bool is_upper : {true, false}) {
    const TermId own = is_upper ? left : right;
    arithmetic_effort_ = 0;
    TermId bound = uses(own).variable ? extreme(is_upper ? right : left, is_upper) : TermId{};
    if (!bound) continue;
    if (sort == real_sort) {
      bound = builder_.apply("floor", real_sort, {bound});
    } else if (is_strict) {
      bound = integer(is_upper ? "-" : "+", bound, builder_.number("1"));
    }
    domain.intersect(confine(own, bound, is_upper));
  }
  return domain;
}

/// Where `term` is at most, or at least, `bound`.
Domain Domains::confine(TermId term, TermId bound, bool is_upper) {
  if (term == variable_.term) {
    if (is_upper) return {.upper = {bound}, .above = Domain::Bounded::yes};
    return {.lower = {bound}, .below = Domain::Bounded::yes};
  }
  const std::string_view name = operation_at(term);
  if (name.empty() || ++arithmetic_effort_ > most_subterms_read || !uses(term).variable ||
      library_.instance_of(pool().symbol(term))->operation->is_on_demand()) {
    return {};
  }
  const std::vector<TermId> parts = arguments(term);
  const bool is_left = uses(parts.front()).variable;
  const TermId own = is_left ? parts.front() : parts.back();
  const TermId other = is_left ? parts.back() : parts.front();
  if (name == "+" || name == "-") {
    const TermId rest = extreme(other, is_upper == (name == "-"));
    if (!rest) return {};
    if (name == "+") return confine(own, integer("-", bound, rest), is_upper);
    if (is_left) return confine(own, integer("+", bound, rest), is_upper);
    return confine(own, integer("-", rest, bound), !is_upper);
  }
  if (name == "*") return confine_product(own, other, bound, is_upper);
  if (name == "div" && is_left && !uses(other).any_open) {
    const TermId next = is_upper ? integer("+", bound, builder_.number("1")) : bound;
    return confine(own, integer("*", next, other), is_upper);
  }
  if (name != "abs" || !is_upper) return {};
  Domain domain = confine(own, bound, true);
  domain.intersect(confine(own, integer("-", builder_.number("0"), bound), false));
  return domain;
}

Domain Domains::confine_product(TermId a, TermId b, TermId bound, bool is_upper) {
  const TermId zero = builder_.number("0");
  if (a == b && is_upper) {
    const TermId root = builder_.apply("sqrt", int_sort, {integer("max", bound, zero)});
    return confine(builder_.apply("abs", int_sort, {a}), root, true);
  }
  if (uses(b).any_open) return {};
  const Domain divided = confine(a, integer("div", bound, b), is_upper);
  const Symbol factor = pool().symbol(b);
  const bool is_positive = factor && library_.signature()[factor].literal && b != zero &&
                           !library_.signature()[factor].name.starts_with('-');
  return is_positive ? divided : branch(integer("<", zero, b), divided, {});
}

/// A bound on `term` whatever values the open variables get, or none.
TermId Domains::extreme(TermId term, bool is_highest) {
  if (!uses(term).any_open) return term;
  if (const auto open = std::ranges::find(open_, term, &TypedTerm::term); open != open_.end()) {
    if (is_highest || (open->sort != pos_sort && open->sort != nat_sort)) return {};
    return builder_.number(open->sort == pos_sort ? "1" : "0");
  }
  const std::string_view name = operation_at(term);
  if (name.empty() || ++arithmetic_effort_ > most_subterms_read) return {};
  const std::vector<TermId> parts = arguments(term);
  if (name == "mod" && is_highest) return extreme(parts.back(), true);
  const bool is_square = name == "*" && parts.front() == parts.back();
  if (!is_highest && (name == "#" || name == "mod" || name == "abs" || is_square))
    return builder_.number("0");
  if ((name != "+" && name != "-") ||
      library_.instance_of(pool().symbol(term))->operation->is_on_demand()) {
    return {};
  }
  const TermId left = extreme(parts.front(), is_highest);
  const TermId right = extreme(parts.back(), is_highest == (name == "+"));
  return left && right ? integer(name, left, right) : TermId{};
}

}  // namespace setjit::mcrl2
