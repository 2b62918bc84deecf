// The accounts of optimistic evaluation: which sites have earned the right to work ahead, and how
// far.
//
// Each site has the work that it has done ahead, and the part of that which is *unclaimed*: nothing
// has asked for its result so far. A quarter of a site's work may be unclaimed, since any result
// waits a while for its use. The rest is *debt*. All debts together may reach an eighth of the
// needed work and one attempt more, and the sites with the largest are lazy while they are over
// that. So a site that wastes its work is tried again ever more seldom, and one whose results are
// claimed late recovers.
//
// An attempt that fails is debt too. If its call is claimed after all, the fault was the fuel's,
// and the site gets more.
//
// That may be far more than all the work so far, as long as its attempts are *flat*: many short
// calls, one after the other. Such a call may be nearly the whole job, and lazily it would pile up
// a thunk for each of those. A deep recursion gains no memory by an attempt, and may have no end.
#pragma once

#include <cstdint>
#include <utility>

#include <tsl/robin_map.h>

#include "runtime/execution/work_clock.hpp"

namespace setjit::runtime {

class WasteLedger {
public:
  /// Native code reads its decisions in `sites`.
  explicit WasteLedger(SiteTable& sites) : sites_(sites) {}

  bool is_lazy(Site site) const { return sites_.is_lazy[site.index()] != 0; }
  Work extra_fuel(Site site) const { return sites_.extra_fuel[site.index()]; }

  /// `unclaimed` may be more than `done`: a site answers for the results that it has claimed.
  void charge(Site site, Work done, Work unclaimed);
  void claim(Site site, Work amount) { charge(site, 0, -amount); }
  /// Says in which attempt the entries from now on are made, by its start.
  void note_attempt(Work start) {
    if (std::exchange(attempt_, start) != start) unclaimed_in_attempt_.clear();
  }
  /// For that attempt, once it has failed: the results that it was holding are gone, and its own
  /// cost covers theirs.
  void cancel_attempt();
  /// A site that `may_be_claimed` stays eager after its first failure, since its own next attempt
  /// may be what claims the call.
  void charge_failure(Site site, Work cost, bool may_be_claimed);
  void claim_failure(Site site, Work cost);
  void note_deep(Site site) { accounts_[site].is_deep = true; }
  /// The most fuel for an attempt that is not flat.
  Work fuel_if_deep() const;

  /// `total` is all the work so far, but for that of a running attempt.
  void note_progress(Work total);
  Work needed() const { return needed_; }
  /// Decides anew which sites are lazy. True if one is tried again.
  bool review() { return review(Site{}); }
  void clear();
  /// The most work that an attempt may take without extra fuel.
  void set_patience(Work patience) { patience_ = patience; }

private:
  struct Account {
    Work done = 0;
    Work unclaimed = 0;
    Work wanted_fuel = 0;
    bool is_deep = false;
    bool has_failed = false;  ///< And that call is unclaimed.
    Work excused = 0;         ///< The cost of that failure, while it is the only one.

    Work debt() const { return unclaimed - excused - done / 4; }
  };

  /// Decides for `only` alone, if that is set. The others' latest results may have had no time to
  /// be claimed.
  bool review(Site only);
  Work most_fuel(const Account& account) const;
  bool can_grow(Site site) const { return most_fuel(accounts_.at(site)) > 2 * extra_fuel(site); }

  SiteTable& sites_;
  tsl::robin_map<Site, Account> accounts_;
  Work patience_ = 0;
  Work needed_ = 0;  ///< An estimate of the work that was not wasted. It never falls.
  Work attempt_ = never;
  tsl::robin_map<Site, Work> unclaimed_in_attempt_;
  Work lost_ = 0;  ///< In failures that are no longer anyone's debt.
};

}  // namespace setjit::runtime
