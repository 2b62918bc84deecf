#include "cli/study/notation.hpp"

#include <array>
#include <ostream>

#include "cli/values.hpp"

namespace setjit::cli {

std::string show_position(const Position& position) {
  std::string text;
  for (const std::uint32_t index : position) {
    text.append(text.empty() ? "" : ".").append(std::to_string(index));
  }
  return text.empty() ? "root" : text;
}

void print_matches(std::ostream& out, const std::vector<Match>& matches) {
  for (const auto& [position, rule] : matches)
    out << show_position(position) << '\t' << rule << '\n';
}

Dependency parse_dependency(std::string_view text) {
  static constexpr std::array<std::string_view, 2> names{"direct", "outermost"};
  return static_cast<Dependency>(parse_choice(text, names));
}

}  // namespace setjit::cli
