// Runs a `Comparison` on the heap, and rewrites what it asks for.
#pragma once

#include "runtime/builtins/comparison.hpp"
#include "runtime/execution/execution.hpp"

namespace setjit::runtime {

class Comparer : Execution {
public:
  Comparer(const Execution& execution, TentativeWork& tentative, StallWatch& stall_watch)
      : Execution(execution), tentative_(tentative), stall_watch_(stall_watch) {}

  Order compare(Word left, Word right, Compared what);

private:
  class Host;

  /// Goes on with a comparison that has paused.
  Order finish(Comparison<Host>& comparison, Host& host);

  TentativeWork& tentative_;
  StallWatch& stall_watch_;
};

}  // namespace setjit::runtime
