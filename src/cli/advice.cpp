#include "cli/advice.hpp"

#include <algorithm>
#include <mutex>
#include <optional>

#include <unistd.h>

#include "cli/console/terminal.hpp"
#include "cli/values.hpp"
#include "inspect/queries/code.hpp"
#include "inspect/reports/profile.hpp"

namespace setjit::cli {
namespace {

/// The counts of a rewrite under the setup's limits, and under some of its own. Those allow for
/// millions of steps, but keep the wait and the memory too small to notice.
Profile sample_profile(Setup setup, const Trs& trs,
                       const std::function<Term(Engine&)>& build_term) {
  constexpr Seconds most_time(0.1);
  constexpr std::size_t most_bytes = std::size_t{64} << 20U;
  setup.limits.timeout = std::min(setup.limits.timeout.value_or(most_time), most_time);
  setup.limits.max_memory = std::min(setup.limits.max_memory.value_or(most_bytes), most_bytes);
  setup.options.profile = true;
  setup.options.compilation = Compilation::on_demand;
  setup.options.optimisation = std::min(setup.options.optimisation, 1);
  setup.options.log = nullptr;
  std::optional<Engine> engine;
  try {
    engine = setup.load(trs);
    engine->normalize(build_term(*engine));
  } catch (const Error&) {
    if (!engine) return {};  // The system has no room for a second engine.
  }
  return engine->profile();
}

}  // namespace

void advise_if_slow(const Engine& engine, const Statistics& so_far) {
  if (so_far.rewrite_seconds < 1 || !inspect::takes_single_steps(engine)) return;
  static std::once_flag advised;
  std::call_once(advised, [] {
    if (isatty(STDERR_FILENO) == 0) return;
    report(
        "setjit: note: some patterns here match calls, so outermost rewriting takes single steps, "
        "which can be very slow; try the strategy lazy, and see 'setjit check'");
  });
}

void report_busiest_rules(const Setup& setup, const Trs& trs, std::string_view whole_profile,
                          const std::function<Term(Engine&)>& build_term) {
  const std::string lines =
      inspect::show_busiest_rules(sample_profile(setup, trs, build_term), trs);
  if (lines.empty()) return;
  report("setjit: note: these rules fire most in a short rerun of that term; " +
         std::string(whole_profile) + " counts them all" + lines);
}

}  // namespace setjit::cli
