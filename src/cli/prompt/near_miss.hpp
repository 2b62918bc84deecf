#pragma once

#include <string>
#include <string_view>

#include "cli/prompt/session.hpp"

namespace setjit::cli {

/// For an input that was neither a term nor a rule: what to type instead, where it shows the habits
/// of another tool, such as `let x = z` or Maude's `red z .`. Otherwise nothing.
std::string near_miss(std::string_view input, const Session& session);

}  // namespace setjit::cli
