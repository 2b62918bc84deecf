#include "runtime/arch/processor.hpp"

#include <bit>

#include <sys/auxv.h>
#include <unistd.h>

namespace setjit::runtime::arch {

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

// A process has 47 bits of addresses on x86-64, and from 39 to 48 on AArch64. Its first stack,
// which `AT_RANDOM` points into, is at the top. Programs load at two thirds of the way up, and
// mappings spread down from the top, or, with no limit on the stack, from a third of the way up at
// most.
AddressRange unused_addresses() {
  const std::size_t top = std::bit_ceil(getauxval(AT_RANDOM));
  return {.begin = top / 8 * 3, .bytes = top / 4};
}

// Each instruction leaves its operand alone where the feature is missing or off.
bool has_shadow_stack() {
#if defined(__x86_64__)
  std::size_t pointer = 0;
  asm volatile("rdsspq %0" : "+r"(pointer));
  return pointer != 0;
#else
  std::size_t is_off = 0;
  // This hint is `chkfeat`, which older assemblers do not know by name.
  asm volatile("mov x16, #1; hint #40; mov %0, x16" : "=r"(is_off) : : "x16");
  return is_off == 0;
#endif
}

}  // namespace setjit::runtime::arch
