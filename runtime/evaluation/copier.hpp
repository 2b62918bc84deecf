// From the term table to the heap. Interned terms never change, so a rewrite first copies the parts
// of its input that are not known to be normal. A shared subterm is copied once.
#pragma once

#include <span>

#include "runtime/execution/execution.hpp"

namespace setjit::runtime {

class Copier : Execution {
public:
  Copier(const Execution& execution, const Footprint& footprint)
      : Execution(execution), footprint_(footprint) {}

  /// The copy has a thunk for each symbol with rules. Those that the order of evaluation rewrites
  /// first have been forced.
  Word copy_in(Word interned);
  /// Makes copies the arguments of the next call.
  void pass(std::span<const Word> terms);

private:
  const Footprint& footprint_;
};

}  // namespace setjit::runtime
