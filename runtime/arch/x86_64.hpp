// What the runtime assumes of the processor. transfer.S, beside this file, holds its assembly.
#pragma once

#include <cstddef>

namespace setjit::runtime::arch {

inline constexpr std::size_t page_bytes = 4096;
/// A user-space address fits in so many bits, which leaves the rest of a word free.
inline constexpr unsigned address_bits = 47;
/// The terms that a generated function takes in registers, beside the machine's own five values.
inline constexpr std::size_t register_arguments = 6;
/// Generated code uses no vector register, so its frames are aligned to a word only.
inline constexpr std::size_t generated_stack_alignment = 8;

/// Where transfer.S expects these members of `Registers`.
inline constexpr std::size_t arguments_offset = 24;
inline constexpr std::size_t stack_top_offset = 80;

}  // namespace setjit::runtime::arch
