// `s^20(z)` stands for twenty layers of the unary symbol `s` around `z`.
//
// Every format reads a power, unless the rules have a symbol that is itself called `s^20`.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/text/source.hpp"

namespace setjit::formats {

/// A reader writes a power out, which takes about a hundred bytes for each layer.
inline constexpr Limit power_limit{10'000'000, "layers in a power"};
/// Many short powers must not fill the memory either.
inline constexpr Limit written_out_limit{20'000'000, "subterms, with all powers written out"};

struct Power {
  std::string_view base;
  std::uint32_t exponent;
};

/// The number that `digits` spell, or the greatest that fits.
std::uint32_t parse_exponent(std::string_view digits);
/// Takes `s^20` apart. Nothing for a name of any other form.
std::optional<Power> split_power(std::string_view name);

}  // namespace setjit::formats
