#include "jit/lowering/terms/sharing.hpp"

#include <utility>

namespace setjit::jit {

Sharing::Sharing(const automaton::TermPool& pool, Constants& constants,
                 std::span<const TermId> roots)
    : pool_(&pool), constants_(&constants) {
  const std::vector<TermId> terms = pool.subterms(roots);
  for (const TermId root : roots) ++facts_[root].uses;
  for (const TermId term : terms) {
    for (const TermId argument : pool.arguments(term)) ++facts_[argument].uses;
  }
  for (const TermId term : terms) measure(term);
}

void Sharing::measure(TermId term) {
  if (pool_->is_variable(term) || constants_->contains(term)) return;
  std::uint32_t size = 1;
  for (const TermId argument : pool_->arguments(term)) {
    if (uses(argument) == 1) size += own_size(argument);
  }
  facts_[term].own_size = size;
}

// The walk enters a subterm only once it has found all its uses, so it stays inside the result's
// bounds however large a shared subterm is.
Sharing::InnerUses Sharing::frontier_of(std::span<const TermId> roots,
                                        llvm::function_ref<bool(TermId)> has_value) const {
  InnerUses found;
  tsl::robin_map<TermId, std::size_t> indices;
  std::vector<TermId> entered;
  const auto is_inside = [&](const InnerUses::value_type& entry) {
    const auto [term, count] = entry;
    return count == uses(term) && !pool_->is_variable(term) && !has_value(term);
  };
  const auto use = [&](TermId term, std::uint32_t times) {
    if (constants_->contains(term)) return;
    const auto [entry, added] = indices.try_emplace(term, found.size());
    if (added) found.emplace_back(term, 0);
    InnerUses::value_type& own = found[entry->second];
    own.second += times;
    if (is_inside(own)) entered.push_back(term);
  };
  for (const TermId root : roots) use(root, uses(root));
  while (!entered.empty()) {
    const TermId term = entered.back();
    entered.pop_back();
    for (const TermId argument : pool_->arguments(term)) use(argument, 1);
  }
  std::erase_if(found, is_inside);
  return found;
}

std::vector<TermId> Sharing::captured_by(std::span<const TermId> roots,
                                         llvm::function_ref<bool(TermId)> has_value) const {
  std::vector<TermId> captured;
  for (const auto& [term, count] : frontier_of(roots, has_value)) captured.push_back(term);
  return captured;
}

void Sharing::replace(TermId term, TermId replacement) {
  const std::uint32_t count = uses(term);
  facts_[replacement].uses = count;
  measure(replacement);
}

void Sharing::abbreviate(TermId term, TermId abbreviation) {
  for (const auto& [captured, count] : frontier_of({&term, 1}, [](TermId) { return false; })) {
    facts_[captured].uses -= count - 1;
  }
  const std::uint32_t count = uses(term);
  facts_[abbreviation] = {.uses = count, .own_size = 1};
}

}  // namespace setjit::jit
