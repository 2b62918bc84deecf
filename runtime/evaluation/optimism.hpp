// Optimistic evaluation, after Ennals and Peyton Jones: a call that may not be needed is rewritten
// at once, under fuel, and stays a thunk only where that fails.
//
// A *site* is a place in the rules that would build a thunk. Native code begins an *attempt* there.
// While that has fuel, the sites inside it make plain calls, as under `innermost`. Then they build
// thunks again, so a long or endless list comes in chunks. An attempt that goes on for much longer
// still has failed, and is undone; see execution/tentative_work.hpp.
//
// Native code does all that alone. This class finds out whether the work is wanted. Now and then it
// *audits* the sites for a while: each site's call then passes through here, and its result is
// wrapped in a *receipt*, a thunk that holds the result and what it cost. Forcing the receipt
// *claims* that work. If another audited call forces it, that call's receipt takes the cost over,
// so work counts as wanted only if what it was done for is. waste_ledger.hpp draws the conclusions.
//
// Only the work clock decides when any of this happens, so each run takes the same steps.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/evaluation/audit_schedule.hpp"
#include "runtime/evaluation/waste_ledger.hpp"
#include "runtime/execution/execution.hpp"
#include "runtime/execution/tentative_work.hpp"
#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

/// All are amounts of work.
struct OptimismSchedule {
  /// There is no attempt before this, so a small job takes just the steps that it needs.
  Work warm_up = 64 << 10U;
  /// A chunk of some thousand cells, which fits in the nursery.
  Work fuel = 16 << 10U;
  /// From the end of an attempt's fuel to its deadline.
  Work grace = 16 << 10U;
  /// Some tens of microseconds.
  Work audit = 1 << 10U;

  /// For tests: small terms meet every case.
  static constexpr OptimismSchedule hurried() { return {1, 5, 7, 3}; }
};

class Optimism : Execution {
public:
  Optimism(const Execution& execution, Registers& registers, WorkClock& clock,
           TentativeWork& tentative);

  void set_schedule(const OptimismSchedule& schedule);
  /// Forgets all that earlier rewrites have shown, and warms up again.
  void forget();
  void begin_rewrite() {
    rewrite_began_ = clock_.now();
    has_failed_ = was_too_deep_ = false;
  }
  /// While it is paused, every site builds its thunk.
  void pause(bool is_paused);

  /// For a site's thunk, when an audit is due or native code's own attempt has failed. Gives the
  /// thunk, its result or a receipt.
  Word offer(Word thunk, Site site);
  void note_failure() { has_failed_ = true; }
  /// Forces a receipt.
  Word claim(Word receipt);

private:
  /// What a receipt is for.
  enum class Item : std::uint8_t { result, suspect, failure };

  /// A site's call that is being audited. Its amounts are weighted.
  struct Call {
    Work inside = 0;   ///< Done by the audited calls in it.
    Work claimed = 0;  ///< Of the receipts that it has forced.
  };

  /// An attempt that has failed is made once more, with every site watched.
  struct Inquiry {
    Work began;

    Site suspect;  ///< The innermost site that took most of the time, unless its call was needed.
    bool has_had_suspect = false;
    bool was_forbidden = false;  ///< It did what no attempt may do, so more fuel would not help.
  };

  void follow_schedule();
  void set_alarms();
  template <class Force>
  Word attempt(Word thunk, Work fuel, const Force& force);
  Word audit(Word thunk, Site site);
  Word inquire(Word thunk, Site site);
  Word watch(Word thunk, Site site);
  void note_if_forbidden();
  Word receipt(Word term, Site site, Work cost, Item item);
  void open_audit();
  /// `never` outside an attempt.
  Work start_of_attempt() const {
    return tentative_.is_attempting() ? clock_.get(&Alarms::start_of_attempt) : never;
  }
  Work fuel_of(Site site) const {
    return registers_.attempt.fuel / one_step + ledger_.extra_fuel(site);
  }
  Work end_of_fuel() const { return clock_.get(&Alarms::end_of_attempt) - schedule_.grace; }

  Registers& registers_;
  WorkClock& clock_;
  TentativeWork& tentative_;
  OptimismSchedule schedule_;
  WasteLedger ledger_;
  std::optional<AuditSchedule> audits_;  ///< None during the warm-up.
  std::vector<Call> calls_;
  std::size_t depth_ = 0;       ///< Of those, when the last audit opened.
  std::uint32_t descents_ = 0;  ///< The audits at which that has grown, since it last fell.
  std::optional<Inquiry> inquiry_;
  Work warm_at_ = 0;
  Work rewrite_began_ = 0;
  bool is_paused_ = false;
  bool has_failed_ = false;
  bool was_too_deep_ = false;  ///< The attempt that has just failed.
};

}  // namespace setjit::runtime
