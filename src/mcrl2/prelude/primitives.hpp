// The built-in operations that only this language's prelude calls. Each looks at the root of its
// first argument, and no further.
#pragma once

#include "mcrl2/sorts/symbol_attributes.hpp"
#include "runtime/builtins/builtin.hpp"

namespace setjit::mcrl2::primitives {

/// Folds the root into the hash that is its second argument. The result is the same in every run.
extern const runtime::Builtin hash_root;
/// Applies a function value, through `SymbolAttributes::body`.
extern const runtime::Builtin apply;
/// Gives `SymbolAttributes::symbolic`.
extern const runtime::Builtin symbolic;
/// Hands `SymbolAttributes::warning` to the host, and has no answer.
extern const runtime::Builtin warn;

}  // namespace setjit::mcrl2::primitives
