#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "jit/backend/quick/register_allocation.hpp"

namespace setjit::jit::quick {

inline constexpr std::size_t function_alignment = 16;

/// Appends a function's machine code, which runs at any address.
void encode(const LinearCode& code, const Allocation& allocation, std::vector<std::uint8_t>& bytes);

}  // namespace setjit::jit::quick
