#include "inspect/printing/notation.hpp"

#include <ostream>

namespace setjit::inspect {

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

}  // namespace setjit::inspect
