// Which sorts widen to which. A value is the same term in every sort that has it, so widening
// costs nothing at run time. The elements of a Set or a Bag do not widen: `{ p: Pos | true }` would
// gain a zero.
#include <algorithm>

#include "mcrl2/sorts/sort_table.hpp"

namespace setjit::mcrl2 {

bool SortTable::relates(Sort found, Sort expected, Widening widening) const {
  if (found == expected) return true;
  if (found.kind == Sort::Kind::unknown) return found.depth <= expected.depth;
  if (found.depth != expected.depth) return false;
  const bool widens = widening != Widening::none;
  if (found.numeric()) return widens && expected.numeric() && found.kind <= expected.kind;

  found = found.base();
  expected = expected.base();
  const std::span<const Sort> given = parts(found);
  const std::span<const Sort> wanted = parts(expected);
  if (given.empty() || given.size() != wanted.size()) return false;
  if (found.is_function()) {
    return expected.is_function() && std::equal(given.begin(), given.end() - 1, wanted.begin()) &&
           relates(given.back(), wanted.back(), widening);
  }
  const bool is_finite = found.is_finite_collection();
  const bool widens_to_infinite = widens && is_finite && found.is_set() == expected.is_set();
  if (found.kind != expected.kind && !widens_to_infinite) return false;
  return relates(given.front(), wanted.front(),
                 is_finite || widening == Widening::all ? widening : Widening::none);
}

std::optional<Sort> SortTable::join(Sort a, Sort b) const {
  if (is_narrower(a, b)) return b;
  if (is_narrower(b, a)) return a;
  // What is left are collections of which one is finite and the other has the narrower elements.
  const std::span<const Sort> own = parts(a.base());
  const std::span<const Sort> other = parts(b.base());
  if (a.depth != b.depth || own.empty() || own.size() != other.size() ||
      a.base().is_set() != b.base().is_set() ||
      !std::equal(own.begin(), own.end() - 1, other.begin())) {
    return std::nullopt;
  }
  const std::optional<Sort> last = join(own.back(), other.back());
  if (!last) return std::nullopt;
  std::vector<Sort> joined(own.begin(), own.end());
  joined.back() = *last;
  const Sort::Kind kind = std::max(a.kind, b.kind);
  return Sort{kind, compound(kind, joined).index, a.depth};
}

std::vector<Sort> SortTable::widenings(Sort sort) const {
  std::vector<Sort> wider;
  if (sort.numeric()) {
    for (const Sort number : {nat_sort, int_sort, real_sort}) {
      if (sort.kind < number.kind) wider.push_back({number.kind, 0, sort.depth});
    }
  } else if (sort.base().is_finite_collection() || sort.base().is_function()) {
    const std::span<const Sort> own = parts(sort.base());
    std::vector<Sort> changed(own.begin(), own.end());
    for (const Sort last : widenings(own.back())) {
      changed.back() = last;
      wider.push_back({sort.kind, compound(sort.kind, changed).index, sort.depth});
    }
  }
  return wider;
}

bool SortTable::is_generic(Sort pattern) const {
  if (pattern.is_collection()) return parts(pattern).front() == generic_sort;
  return pattern.kind >= Sort::Kind::generic && pattern.kind <= Sort::Kind::range;
}

Sort SortTable::with(Sort pattern, Sort element) const {
  if (!is_generic(pattern)) return pattern;
  if (pattern.is_collection()) return compound(pattern.kind, {element});
  if (pattern.kind == Sort::Kind::generic) {
    return {element.kind, element.index, element.depth + pattern.depth};
  }
  const std::span<const Sort> function = function_parts(element);
  if (function.size() != 2) return pattern;  // Which nothing fits.
  return pattern.kind == Sort::Kind::domain ? function.front() : function.back();
}

std::optional<Sort> SortTable::element_for(Sort pattern, Sort sort) const {
  if (pattern.kind == Sort::Kind::generic) return sort.inside(pattern.depth);
  if (!pattern.is_collection() || !is_generic(pattern)) return std::nullopt;
  if (sort == unknown_sort) return unknown_sort;
  if (!sort.is_collection() || sort.is_set() != pattern.is_set()) return std::nullopt;
  return parts(sort).front();
}

}  // namespace setjit::mcrl2
