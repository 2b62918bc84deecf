#include "runtime/execution/stacks.hpp"

namespace setjit::runtime {

void Stacks::reserve(std::size_t bytes) {
  const std::size_t most = bytes + 2 * slack;
  GrowingRegion native(most, GrowingRegion::Direction::down);
  GrowingRegion roots(most);
  GrowingRegion work(most);
  native.grow_to(slack);
  roots.grow_to(slack);

  native_ = std::move(native);
  roots_ = std::move(roots);
  work_ = std::move(work);
  registers_.stack_top = native_.at<char>();
  deepest_ = 0;
  clear();
}

void Stacks::clear() {
  // So much of each stack keeps its pages between rewrites.
  constexpr std::size_t kept = std::size_t{2} << 20U;
  registers_.roots = watermark_ = clean_ = roots_.at<Word>();
  work_top_ = work_.at<Word>();
  if (std::exchange(deepest_, 0) <= kept) return;
  work_.shrink_to(kept);
  for (GrowingRegion* stack : {&native_, &roots_}) {
    stack->shrink_to(kept + slack);
    stack->release_past(kept);
  }
}

}  // namespace setjit::runtime
