#include "cli/advice.hpp"

#include <mutex>

#include <unistd.h>

#include "cli/terminal.hpp"
#include "library/access.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {

void advise_if_slow(const Engine& engine, const Statistics& so_far) {
  if (so_far.rewrite_seconds < 1 || !detail::Access::rewriter(engine).takes_single_steps()) return;
  static std::once_flag advised;
  std::call_once(advised, [] {
    if (isatty(STDERR_FILENO) == 0) return;
    report(
        "setjit: note: some patterns here match calls, so outermost rewriting takes single steps, "
        "which can be very slow; try the strategy lazy, and see 'setjit check'");
  });
}

}  // namespace setjit::cli
