// What is global to LLVM. That is safe to set, as this LLVM is linked statically and is ours alone.
#pragma once

#include <string>
#include <vector>

namespace setjit::jit {

/// Only the first call does anything. Gives the options that this version of LLVM does not accept.
/// They affect speed alone, so the engine works without them, and logs their names.
const std::vector<std::string>& set_up_llvm();

}  // namespace setjit::jit
