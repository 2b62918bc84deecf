#include "cli/console/progress.hpp"

#include <unistd.h>

#include "cli/console/terminal.hpp"
#include "inspect/printing/quantities.hpp"

namespace setjit::cli {

ProgressLine::ProgressLine() : visible_(is_capable_terminal(STDERR_FILENO)) {}

ProgressLine::~ProgressLine() { make_way_for_output(); }

void ProgressLine::update(std::uint64_t count, const std::string& what,
                          const std::string& details) {
  constexpr Seconds delay(0.5);
  constexpr Seconds interval(0.15);
  const auto now = Clock::now();
  if (!visible_ || now - start_ < delay || now - shown_at_ < interval) return;
  // A background job would write over whatever has the terminal.
  if (const pid_t owner = tcgetpgrp(STDERR_FILENO); owner > 0 && owner != getpgrp()) return;

  const double rate = static_cast<double>(count - shown_count_) / Seconds(now - shown_at_).count();
  show_status(inspect::show_roughly(static_cast<double>(count)) + ' ' + what + ", " +
              inspect::show_roughly(rate) + ' ' + what + "/s, " + details + ", " +
              inspect::show_seconds(Seconds(now - start_).count()));
  shown_at_ = now;
  shown_count_ = count;
}

void Progress::update(std::size_t engine, std::uint64_t steps, std::size_t bytes) {
  if (!line_.is_visible()) return;
  const std::scoped_lock lock(mutex_);
  shares_[engine] = {steps, bytes};
  Share total;
  for (const Share& share : shares_) total = {total.steps + share.steps, total.bytes + share.bytes};
  line_.update(total.steps, "steps", inspect::show_size(total.bytes));
}

}  // namespace setjit::cli
