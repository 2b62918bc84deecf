// Counts, times and sizes for a person to read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace setjit::inspect {

/// `1,234,567`
std::string show_count(std::uint64_t count);
/// `1 step`, `2 steps`
std::string show_count(std::uint64_t count, std::string_view noun);
/// `12.3 ms`
std::string show_seconds(double seconds);
/// `1.50 GiB`
std::string show_size(std::size_t bytes);
/// `850M`
std::string show_roughly(double count);

}  // namespace setjit::inspect
