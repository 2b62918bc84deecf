#pragma once

#include <cstddef>

namespace setjit::cli {

/// The most memory that this process has had in use.
std::size_t peak_resident_bytes();

}  // namespace setjit::cli
