// What the runtime assumes of the processor. The assembly for each is beside this file.
#pragma once

#include <cstddef>

namespace setjit::runtime::arch {

/// A user-space address fits in so many bits, which leaves the rest of a word free. Linux gives out
/// higher ones only to a process that asks for them.
inline constexpr unsigned address_bits = 48;
/// The terms that a generated function takes in registers, beside the machine's own five values.
inline constexpr std::size_t register_arguments = 6;
#if defined(__x86_64__)
/// Generated code uses no vector register, so its frames are aligned to a word only.
inline constexpr std::size_t generated_stack_alignment = 8;
#elif defined(__aarch64__)
/// The processor checks it.
inline constexpr std::size_t generated_stack_alignment = 16;
#else
#error "setjit runs on x86-64 and AArch64 only"
#endif

/// Where the assembly expects these members of `Registers`.
inline constexpr std::size_t arguments_offset = 24;
inline constexpr std::size_t stack_top_offset = 80;
inline constexpr std::size_t attempt_offset = 96;

/// 4 KiB on x86-64. On AArch64 the kernel chooses between 4, 16 and 64 KiB.
std::size_t page_bytes();
/// That of a large page where pages have 4 KiB, and a multiple of every size of page.
inline constexpr std::size_t large_page_bytes = std::size_t{2} << 20U;

struct AddressRange {
  std::size_t begin;
  std::size_t bytes;  ///< A power of two.
};
/// Where Linux puts nothing unasked.
AddressRange unused_addresses();

/// Whether the processor checks this thread's returns against a shadow stack: Intel's CET, or Arm's
/// guarded control stack.
bool has_shadow_stack();

}  // namespace setjit::runtime::arch
