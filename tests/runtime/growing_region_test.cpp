#include "runtime/memory/growing_region.hpp"

#include <array>

#include <gtest/gtest.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace setjit::runtime {
namespace {

/// Asks the kernel, which reports a bad address where the program's own access would fault.
bool is_readable(const char* address) {
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe(ends.data()), 0);
  const bool is_read = syscall(SYS_write, ends[1], address, 1) == 1;
  for (const int end : ends) close(end);
  return is_read;
}

TEST(GrowingRegion, AStackHasAGuardAtEverySize) {
  GrowingRegion stack(std::size_t{8} << 20U, GrowingRegion::Direction::down);
  for (const std::size_t bytes : {std::size_t{1}, stack.size()}) {
    stack.grow_to(bytes);
    const char* const lowest = stack.at<char>() - stack.usable();
    EXPECT_TRUE(is_readable(lowest));
    EXPECT_FALSE(is_readable(lowest - 1));
  }
}

}  // namespace
}  // namespace setjit::runtime
