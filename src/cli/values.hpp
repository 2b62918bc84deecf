// Quantities and choices as the user writes them. Bad text is a `UsageError`.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include <setjit/setjit.hpp>

#include "inspect/printing/quantities.hpp"

namespace setjit::cli {

using Seconds = std::chrono::duration<double>;
using Clock = std::chrono::steady_clock;

std::uint64_t parse_count(std::string_view text, std::uint64_t least = 0,
                          std::uint64_t most = UINT64_MAX);
Seconds parse_seconds(std::string_view text);
/// Bytes, or a number with K, M, G or T for a power of 1024.
std::size_t parse_size(std::string_view text);
/// The index of `text` in `choices`.
std::size_t parse_choice(std::string_view text, std::span<const std::string_view> choices);
Strategy parse_strategy(std::string_view text);
Compiler parse_compiler(std::string_view text);
Dependency parse_dependency(std::string_view text);
enum class FormatUse { reading, writing };
Format parse_format(std::string_view text, FormatUse use);

/// In the order of the enumerators.
std::span<const std::string_view> strategy_names();
std::span<const std::string_view> compiler_names();

}  // namespace setjit::cli
