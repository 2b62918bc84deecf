#pragma once

#include <string>

#include <setjit/setjit.hpp>

namespace setjit::inspect {

/// Adds the counts of another engine for the same rules. `total` may be empty.
void add_profile(Profile& total, const Profile& more);

/// A line for each rule that fired or failed, the busiest first, and one for each condition that
/// failed. The last line has no end.
std::string show_profile(const Profile& profile, const Trs& trs);

/// The few rules that fired most, with their shares. Each line starts with a line end.
std::string show_busiest_rules(const Profile& profile, const Trs& trs);

}  // namespace setjit::inspect
