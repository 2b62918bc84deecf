#pragma once

#include <string>

#include <setjit/engine.hpp>

#include "formats/syntax.hpp"

namespace setjit::cli {

/// Adds the counts of another engine for the same rules. `total` may be empty.
void add_profile(Profile& total, const Profile& more);

/// A line for each rule that fired or failed, the busiest first, and one for each condition that
/// failed. The last line has no end.
std::string show_profile(const Profile& profile, const detail::Specification& specification);

}  // namespace setjit::cli
