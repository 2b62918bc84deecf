// What the runtime assumes of the processor. transfer.S, beside this file, holds its assembly.
#pragma once

#include <cstddef>

namespace setjit::runtime::arch {

inline constexpr std::size_t page_bytes = 4096;
inline constexpr std::size_t large_page_bytes = std::size_t{2} << 20U;
/// Linux puts nothing here unasked. Programs load above, and mappings spread down from the top, or,
/// with no limit on the stack, from a third of the way up at most.
inline constexpr std::size_t unused_addresses = 0x3000'0000'0000;
inline constexpr std::size_t unused_bytes = 0x2000'0000'0000;
/// A user-space address fits in so many bits, which leaves the rest of a word free.
inline constexpr unsigned address_bits = 47;
/// The terms that a generated function takes in registers, beside the machine's own five values.
inline constexpr std::size_t register_arguments = 6;
/// Generated code uses no vector register, so its frames are aligned to a word only.
inline constexpr std::size_t generated_stack_alignment = 8;

/// Where transfer.S expects these members of `Registers`.
inline constexpr std::size_t arguments_offset = 24;
inline constexpr std::size_t stack_top_offset = 80;

/// Whether the processor checks this thread's returns against a shadow stack (Intel's CET). The
/// instruction leaves its operand alone where there is none.
inline bool has_shadow_stack() {
  std::size_t pointer = 0;
  asm volatile("rdsspq %0" : "+r"(pointer));
  return pointer != 0;
}

}  // namespace setjit::runtime::arch
