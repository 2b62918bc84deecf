#pragma once

#include <map>
#include <string>

#include "conversion/peers/problem.hpp"

namespace setjit::conversion {

/// File names and their contents.
using Files = std::map<std::string, std::string>;

/// Constructors for stuck terms widen every data type, so a program has them only if it must.
enum class StuckTerms { abort, keep };
/// `Main.hs`, and `terms.txt` for its standard input.
Files to_haskell(const Problem& problem, StuckTerms stuck);

}  // namespace setjit::conversion
