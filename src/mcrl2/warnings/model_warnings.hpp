#pragma once

#include <span>
#include <string>
#include <vector>

#include "mcrl2/sorts/declarations.hpp"

namespace setjit::mcrl2 {

/// The declarations that mCRL2 refuses, although setjit can give them a meaning.
std::vector<std::string> warn_of_declarations(std::span<const Document> documents,
                                              const Declarations& declarations);

}  // namespace setjit::mcrl2
