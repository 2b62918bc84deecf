// Calls of memoised symbols: each normalises its arguments, and asks the `MemoTable` first.
#pragma once

#include <cstddef>

#include "runtime/evaluation/normalizer.hpp"

namespace setjit::runtime {

class Memoiser : Execution {
public:
  Memoiser(const Execution& execution, MemoTable& memo, const Footprint& footprint, Limits& limits,
           TentativeWork& tentative, Normalizer& normalizer)
      : Execution(execution),
        memo_(memo),
        footprint_(footprint),
        limits_(limits),
        tentative_(tentative),
        normalizer_(normalizer) {}

  /// `function` computes the result from the present `count` arguments.
  Word call(FunctionId function, std::size_t count);
  /// What `call` makes of an argument, with nothing remembered.
  Word normal_form(Word term);
  /// For the next rewrite. To be called before the heap is cleared.
  void restart();

private:
  /// Interning cannot be undone, so no turn of a race may end meanwhile.
  Word normal_form_in_truce(Word term);
  void forget_all();

  MemoTable& memo_;
  const Footprint& footprint_;
  Limits& limits_;
  TentativeWork& tentative_;
  Normalizer& normalizer_;
};

}  // namespace setjit::runtime
