#pragma once

#include <string>
#include <vector>

#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

/// A warning for each function that `terms` can call, and whose result may depend on the order of
/// its equations. All symbols must have their rules.
std::vector<std::string> warn_of_rule_order(Library& library, std::vector<TermId> terms);

}  // namespace setjit::mcrl2
