// The rules whose conditions one state checks, and the calls that they share.
//
// Rules with the same left-hand side rewrite a call that they have in common only once. So a rule
// whose conditions fail hands on what it has built, and a later goal *carries* it.
//
// Usually a state checks one rule. But each state holds all the goals that are left, so a state for
// each of n rules would take quadratic time. Where many goals are left, one state therefore checks
// a share of them in turn.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "automaton/rewriting/action.hpp"
#include "automaton/rewriting/blocking.hpp"

namespace setjit::automaton {

/// The checks of a state that starts with the goal at index `first`. They are of consecutive goals.
/// The other `goals` are given what they carry once all those have failed.
std::vector<Check> plan_checks(RuleBook& book, const Blocking& blocking, std::span<Goal> goals,
                               std::size_t first);

}  // namespace setjit::automaton
