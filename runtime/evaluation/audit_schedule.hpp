// When optimistic evaluation is audited: in short stretches of work, ever further apart.
//
// Each audit stands for the pause after it too, so its work counts many times over. `weighted` is a
// clock that runs at that rate during an audit, and stands still in between.
#pragma once

#include <algorithm>

#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

class AuditSchedule {
public:
  /// An audit lasts `length` at least. The first is due at once.
  AuditSchedule(Work length, Work now) : length_(length), trial_began_(now), next_(now) {}

  bool is_open() const { return began_ != never; }
  /// When the next is due, while none is open.
  Work next() const { return next_; }
  /// What an audit overruns counts only once, or one long call would stand for more than all work.
  Work weighted(Work now) const {
    if (!is_open()) return weighted_;
    return weighted_ + (now - began_) + std::min(now - began_, 2 * length_) * (weight_ - 1);
  }

  /// `is_trial` says that a lazy site is being tried again. The audits then start from their
  /// shortest pause, since it is likely to waste its work as it did before.
  void open(Work now, bool is_trial) {
    if (is_trial) trial_began_ = now;
    began_ = now;
    weight_ = std::max((now - trial_began_) / (audits_per_doubling * length_), least_weight);
  }
  /// An audit ends only at a site, which may be much later than its length.
  void close_if_due(Work now) {
    if (!is_open() || now - began_ < length_) return;
    weighted_ = weighted(now);
    next_ = now + (weight_ - 1) * length_;
    began_ = never;
  }

private:
  /// Waste can go on for two pauses before it is stopped. A run of a second has some sixty audits.
  static constexpr Work audits_per_doubling = 6;
  static constexpr Work least_weight = 8;

  Work length_;
  Work trial_began_;
  Work next_;
  Work began_ = never;
  Work weight_ = least_weight;
  Work weighted_ = 0;
};

}  // namespace setjit::runtime
