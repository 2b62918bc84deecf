#include "automaton/interpreters/budget.hpp"

#include <algorithm>
#include <utility>

namespace setjit::automaton::interpreters {

using runtime::OutOfBounds;

Budget::Budget(runtime::Bounds bounds, runtime::Counters& counters, std::function<void()> report)
    : bounds_(std::move(bounds)), counters_(counters), report_(std::move(report)) {
  if (bounds_.stop.stop_requested()) throw OutOfBounds(OutOfBounds::Bound::stop);
}

void Budget::read_clock() {
  const Clock::time_point before = std::exchange(now_, Clock::now());
  counters_.rewriting += now_ - before;
}

void Budget::check(std::size_t bytes) {
  read_clock();
  counters_.bytes = bytes;
  counters_.peak_bytes = std::max(counters_.peak_bytes, bytes);
  if (bounds_.stop.stop_requested()) throw OutOfBounds(OutOfBounds::Bound::stop);
  if (bytes > bounds_.bytes) throw OutOfBounds(OutOfBounds::Bound::bytes);
  if (bounds_.time && now_ - started_ > *bounds_.time) throw OutOfBounds(OutOfBounds::Bound::time);
  if (report_ && now_ - reported_ >= std::chrono::milliseconds(100)) {
    reported_ = now_;
    report_();
  }
}

}  // namespace setjit::automaton::interpreters
