#include "runtime/evaluation/waste_ledger.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace setjit::runtime {
namespace {

/// The fuel grows in large steps, so that little is lost in the failures on the way.
constexpr Work fuel_growth = 16;
/// A flat attempt may take so many times the needed work. This is the ledger's one large risk.
constexpr Work most_flat_share = 1024;

}  // namespace

void WasteLedger::charge(Site site, Work done, Work unclaimed) {
  Account& account = accounts_[site];
  account.done += done;
  account.unclaimed += unclaimed;
  if (attempt_ != never) unclaimed_in_attempt_[site] += unclaimed;
}

void WasteLedger::cancel_attempt() {
  for (const auto& [site, amount] : unclaimed_in_attempt_)
    accounts_[site].unclaimed -= std::max<Work>(amount, 0);
  for (const auto& [site, amount] : unclaimed_in_attempt_) review(site);
  note_attempt(never);
}

void WasteLedger::charge_failure(Site site, Work cost, bool may_be_claimed) {
  Account& account = accounts_[site];
  account.unclaimed += cost;
  const bool is_first = !std::exchange(account.has_failed, true);
  account.excused = may_be_claimed && is_first && can_grow(site) ? cost : 0;
  review(site);
}

// A site that had all the fuel that it may get keeps a debt. It is tried again, with more, once the
// needed work has grown eightfold.
void WasteLedger::claim_failure(Site site, Work cost) {
  Account& account = accounts_[site];
  const Work forgiven = can_grow(site) ? cost : cost - needed_ / 2;
  account.unclaimed -= forgiven;
  account.wanted_fuel = std::max(account.wanted_fuel, fuel_growth * cost);
  account.has_failed = false;
  account.excused = 0;
  lost_ += forgiven;
  review(site);
}

Work WasteLedger::fuel_if_deep() const {
  constexpr Work always_allowed = 256 << 10U;
  return always_allowed + needed_ / 4;
}

Work WasteLedger::most_fuel(const Account& account) const {
  return std::min<Work>(account.is_deep ? fuel_if_deep() : most_flat_share * needed_, UINT32_MAX);
}

void WasteLedger::note_progress(Work total) {
  for (const auto& [site, account] : accounts_) total -= account.unclaimed;
  needed_ = std::max(needed_, total - lost_);
}

// A site fits the budget if all debts would, were none larger than its own. A lazy site must fit it
// twice, so the work doubles between two of its trials.
bool WasteLedger::review(Site only) {
  std::vector<std::pair<Work, Site>> debts;
  for (const auto& [site, account] : accounts_)
    debts.emplace_back(std::max<Work>(account.debt(), 0), site);
  std::ranges::sort(debts);
  // What one attempt makes may not be claimed before the next, so the budget holds that much more.
  Work longest = 0;
  for (const auto& [site, account] : accounts_) longest = std::max(longest, extra_fuel(site));
  const Work budget = needed_ / 8 + patience_ + std::min(longest, fuel_if_deep());

  bool tries_again = false;
  Work smaller = 0;
  for (Work left = std::ssize(debts); const auto& [debt, site] : debts) {
    const Work capped = smaller + debt * left--;
    smaller += debt;
    if (only && site != only) continue;
    const bool was_lazy = is_lazy(site);
    const bool fits = capped <= (was_lazy ? budget / 2 : budget);
    const Account& account = accounts_.at(site);
    sites_.is_lazy[site.index()] = fits ? 0 : 1;
    sites_.extra_fuel[site.index()] =
        static_cast<std::uint32_t>(std::min(account.wanted_fuel, most_fuel(account)));
    tries_again |= was_lazy && fits;
  }
  return tries_again;
}

void WasteLedger::clear() {
  for (const auto& [site, account] : accounts_)
    sites_.extra_fuel[site.index()] = sites_.is_lazy[site.index()] = 0;
  accounts_.clear();
  note_attempt(never);
  needed_ = lost_ = 0;
}

}  // namespace setjit::runtime
