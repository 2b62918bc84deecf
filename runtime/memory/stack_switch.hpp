#pragma once

#include <cstddef>

#include "runtime/memory/growing_region.hpp"

#if defined(__SANITIZE_ADDRESS__)
#define SETJIT_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SETJIT_ADDRESS_SANITIZER
#endif
#endif

#ifdef SETJIT_ADDRESS_SANITIZER
#include <sanitizer/common_interface_defs.h>
#endif

namespace setjit::runtime {

/// Tells AddressSanitizer that the thread runs on another stack for as long as this lives, or it
/// would not clean up after an exception there. Does nothing in other builds, or without a stack.
class StackSwitch {
public:
#ifdef SETJIT_ADDRESS_SANITIZER
  explicit StackSwitch(const GrowingRegion* stack) {
    if (stack != nullptr) announce(stack->at<char>() - stack->size(), stack->size());
  }
  ~StackSwitch() {
    if (other_ != nullptr) announce(other_, other_size_);
  }

private:
  void announce(const void* bottom, std::size_t size) {
    void* fake_stack = nullptr;
    __sanitizer_start_switch_fiber(&fake_stack, bottom, size);
    __sanitizer_finish_switch_fiber(fake_stack, &other_, &other_size_);
  }

  const void* other_ = nullptr;
  std::size_t other_size_ = 0;
#else
  explicit StackSwitch(const GrowingRegion* /*stack*/) {}
#endif
};

}  // namespace setjit::runtime
