#include "inspect/printing/quantities.hpp"

#include <array>
#include <charconv>
#include <initializer_list>

namespace setjit::inspect {
namespace {

/// Three digits, and the first unit in which they suffice. Each is `factor` times the one before.
std::string show_scaled(double value, double factor, std::initializer_list<const char*> units) {
  const auto* unit = units.begin();
  for (; value >= 999.5 && unit + 1 != units.end(); ++unit) value /= factor;
  const int decimals = unit == units.begin() || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  std::array<char, 320> digits{};
  char* end =
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr;
  return std::string(digits.data(), end) + *unit;
}

}  // namespace

std::string show_count(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string show_count(std::uint64_t count, std::string_view noun) {
  return show_count(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string show_seconds(double seconds) {
  return show_scaled(seconds * 1e6, 1000, {" us", " ms", " s"});
}

std::string show_size(std::size_t bytes) {
  return show_scaled(static_cast<double>(bytes), 1024, {" B", " KiB", " MiB", " GiB", " TiB"});
}

std::string show_roughly(double count) {
  return show_scaled(count, 1000, {"", "k", "M", "G", "T", "P"});
}

}  // namespace setjit::inspect
