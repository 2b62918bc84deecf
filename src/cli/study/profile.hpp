#pragma once

#include <functional>
#include <string>
#include <string_view>

#include <setjit/engine.hpp>

#include "cli/setup.hpp"
#include "formats/syntax.hpp"

namespace setjit::cli {

/// Adds the counts of another engine for the same rules. `total` may be empty.
void add_profile(Profile& total, const Profile& more);

/// A line for each rule that fired or failed, the busiest first, and one for each condition that
/// failed. The last line has no end.
std::string show_profile(const Profile& profile, const detail::Specification& specification);

/// After a term has reached a limit: rewrites it again for a moment, with counts, and names the
/// rules that fired most. `whole_profile` is what the user can ask for to see all counts.
void report_busiest_rules(const Setup& setup, const Trs& trs, std::string_view whole_profile,
                          const std::function<Term(Engine&)>& build_term);

}  // namespace setjit::cli
