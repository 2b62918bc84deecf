// The data language of mCRL2, as rules.
//
// Text goes through the parser into a `Document`. `Declarations` gives its names a meaning, the
// `Checker` picks among overloads, and `Equations` and the built-in definitions become rules over
// the symbols of a `Library`. The engine sees only built-ins and first-order rules: `Closures`
// lifts binders to symbols, the `Enumerator` makes loops of quantifiers, and prelude.hpp has the
// equations of reals, sets and bags.
#pragma once

#include <string>
#include <vector>

#include "formats/syntax.hpp"
#include "formats/text/source.hpp"

namespace setjit::mcrl2 {

/// Reads the data part of a `.mcrl2` or `.dataspec` file.
detail::Specification read(formats::Source source);

/// The file that a model was read from, and after it the sections and equations that were added.
std::string text_of(const detail::Specification& model);

}  // namespace setjit::mcrl2
