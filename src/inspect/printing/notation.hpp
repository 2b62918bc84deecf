// Positions and matches as `match`, `trace` and the prompt write them.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/matcher.hpp>

namespace setjit::inspect {

/// `root`, `1`, `2.1`
std::string show_position(const Position& position);
/// A line for each.
void print_matches(std::ostream& out, const std::vector<Match>& matches);
}  // namespace setjit::inspect
