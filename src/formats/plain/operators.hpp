// The operators of plain rules, and how tightly each binds. The parser and the printer share this
// table, which is why a printed term reads back.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace setjit::formats {

/// How `a + b + c` is bracketed. With `none`, it must be written with brackets.
enum class Grouping : std::uint8_t { left, right, none };

struct Fixity {
  std::uint32_t precedence;  ///< A higher one binds tighter.
  Grouping grouping = Grouping::left;

  friend bool operator==(const Fixity&, const Fixity&) = default;
};

/// Of `-a` and `!a`. They go before a binary operator of the same precedence.
inline constexpr Fixity prefix_fixity{70, Grouping::none};
/// Of a new operator: looser than arithmetic, and tighter than a comparison.
inline constexpr Fixity default_fixity{35};
inline constexpr std::uint32_t highest_precedence = 1000;

/// The binary operators by their spelling, which is a name or a run of operator characters.
using Operators = std::map<std::string, Fixity, std::less<>>;

inline Operators predefined_operators() {
  constexpr Fixity comparison{30, Grouping::none};
  return {{"||", {10}},      {"&&", {20}},       {"==", comparison}, {"!=", comparison},
          {"<", comparison}, {"<=", comparison}, {">", comparison},  {">=", comparison},
          {"++", {40}},      {"+", {50}},        {"-", {50}},        {"*", {60}},
          {"/", {60}},       {"div", {60}},      {"mod", {60}},      {"^", {80, Grouping::right}}};
}

constexpr bool is_prefix_operator(std::string_view text) { return text == "-" || text == "!"; }

inline constexpr std::string_view operator_characters = "+-*/^<>=!&|~@$?:.\\";

}  // namespace setjit::formats
