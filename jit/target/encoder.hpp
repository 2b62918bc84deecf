#pragma once

#include <cstdint>
#include <vector>

#include "jit/baseline/register_allocation.hpp"

namespace setjit::jit::target {

/// Appends a function's machine code, which runs at any address.
void encode(const baseline::LinearCode& code, const baseline::Allocation& allocation,
            std::vector<std::uint8_t>& bytes);

}  // namespace setjit::jit::target
