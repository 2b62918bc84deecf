#include "automaton/rules/subsumption.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setjit::automaton {
namespace {

/// From the subterms of a pattern, and not only its variables, to what they have matched.
using Images = std::unordered_map<TermId, TermId>;

bool extend_images(const TermPool& pool, TermId pattern, TermId subject, Images& images) {
  for (std::vector<std::pair<TermId, TermId>> pairs{{pattern, subject}}; !pairs.empty();) {
    const auto [wanted, found] = pairs.back();
    pairs.pop_back();
    const auto [image, is_new] = images.try_emplace(wanted, found);
    if (image->second != found) return false;
    if (!is_new || pool.is_variable(wanted)) continue;
    if (pool.symbol(wanted) != pool.symbol(found)) return false;
    for (std::size_t i = 0; i < pool.arguments(wanted).size(); ++i) {
      pairs.emplace_back(pool.arguments(wanted)[i], pool.arguments(found)[i]);
    }
  }
  return true;
}

}  // namespace

bool subsumes(const TermPool& pool, const Rule& general, const Rule& special) {
  Images images;
  if (!extend_images(pool, general.lhs, special.lhs, images)) return false;
  return std::ranges::all_of(general.conditions, [&](const Condition& wanted) {
    return std::ranges::any_of(special.conditions, [&](const Condition& found) {
      Images extended = images;
      if (wanted.kind != found.kind || !extend_images(pool, wanted.left, found.left, extended) ||
          !extend_images(pool, wanted.right, found.right, extended)) {
        return false;
      }
      images = std::move(extended);
      return true;
    });
  });
}

}  // namespace setjit::automaton
