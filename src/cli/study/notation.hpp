// Positions, rules and matches as `match`, `trace` and the prompt write them.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/matcher.hpp>

#include "automaton/interpreters/step.hpp"

namespace setjit::cli {

/// `root`, `1`, `2.1`
std::string show_position(const Position& position);
/// A line for each.
void print_matches(std::ostream& out, const std::vector<Match>& matches);
/// The position and the rule of a step, each followed by a tab.
std::string show_step(const automaton::RuleSet& rules, const automaton::interpreters::Step& step);
Dependency parse_dependency(std::string_view text);

}  // namespace setjit::cli
