#include "cli/values.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "cli/status.hpp"
#include "formats/text/source.hpp"

namespace setjit::cli {
namespace {

[[noreturn]] void refuse_value(std::string_view text, const std::string& expected) {
  throw UsageError("expected " + expected + ", not " + formats::quote(text));
}

/// Takes a number off the front of `text`; 0 where there is none.
double take_number(std::string_view& text) {
  double number = 0;
  text.remove_prefix(std::from_chars(text.begin(), text.end(), number).ptr - text.begin());
  return std::isfinite(number) ? number : 0;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc{} || end != text.end() || count < least || count > most) {
    refuse_value(text, "a whole number from " + std::to_string(least) +
                           (most == UINT64_MAX ? " up" : " to " + std::to_string(most)));
  }
  return count;
}

Seconds parse_seconds(std::string_view text) {
  constexpr double ever = 1e9;  // Thirty years, which a clock's nanoseconds can still count.
  std::string_view rest = text;
  const double seconds = take_number(rest);
  if (seconds <= 0 || !(rest.empty() || rest == "s")) {
    refuse_value(text, "a positive number of seconds");
  }
  return Seconds(std::min(seconds, ever));
}

std::size_t parse_size(std::string_view text) {
  std::string_view rest = text;
  double bytes = take_number(rest);
  if (rest.starts_with(' ')) rest.remove_prefix(1);
  const auto letter = rest.empty() ? ' ' : std::toupper(static_cast<unsigned char>(rest[0]));
  const std::size_t power = std::string_view("KMGT").find(static_cast<char>(letter));
  if (power != std::string_view::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    rest.remove_prefix(rest.substr(1) == "iB" ? 2 : 1);
  }
  if (bytes < 1 || bytes >= 0x1p63 || !(rest.empty() || rest == "B")) {
    refuse_value(text, "a size such as 512M or 4G");
  }
  return static_cast<std::size_t>(bytes);
}

std::size_t parse_choice(std::string_view text, std::span<const std::string_view> choices) {
  std::string expected;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (choices[i] == text) return i;
    expected.append(i == 0 ? "" : i + 1 == choices.size() ? " or " : ", ").append(choices[i]);
  }
  refuse_value(text, expected);
}

std::span<const std::string_view> strategy_names() {
  static constexpr std::array<std::string_view, 4> names{"outermost", "innermost", "sabre", "lazy"};
  return names;
}

std::span<const std::string_view> compiler_names() {
  static constexpr std::array<std::string_view, 2> names{"quick", "llvm"};
  return names;
}

Compiler parse_compiler(std::string_view text) {
  return static_cast<Compiler>(parse_choice(text, compiler_names()));
}

Strategy parse_strategy(std::string_view text) {
  return static_cast<Strategy>(parse_choice(text, strategy_names()));
}

Dependency parse_dependency(std::string_view text) {
  static constexpr std::array<std::string_view, 2> names{"direct", "outermost"};
  return static_cast<Dependency>(parse_choice(text, names));
}

Format parse_format(std::string_view text, FormatUse use) {
  // The last is written, but not read.
  constexpr std::array<std::string_view, 7> names{"plain", "rec",   "rec2017", "ari",
                                                  "wst",   "mcrl2", "maude"};
  constexpr std::array values{Format::plain, Format::rec,   Format::rec2017, Format::ari,
                              Format::wst,   Format::mcrl2, Format::maude};
  if (text == "trs" || text == "cops") return Format::wst;
  const std::size_t count = names.size() - (use == FormatUse::reading ? 1 : 0);
  return values[parse_choice(text, std::span(names).first(count))];
}

}  // namespace setjit::cli
