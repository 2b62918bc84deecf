#include "runtime/evaluation/optimism.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace setjit::runtime {

namespace {

/// A flat attempt seldom begins a long call just during an audit. A recursion does in every one.
constexpr std::uint32_t most_descents = 3;
/// Every site's fuel grows with the needed work. The rest of a list that is cut into chunks is a
/// thunk, and a loop that maps the list again and again piles those up.
constexpr Work needed_per_fuel = 8;
constexpr Work most_growth = 4;

}  // namespace

Optimism::Optimism(const Execution& execution, Registers& registers, WorkClock& clock,
                   TentativeWork& tentative)
    : Execution(execution),
      registers_(registers),
      clock_(clock),
      tentative_(tentative),
      ledger_(registers.sites) {
  set_schedule({});
}

void Optimism::set_schedule(const OptimismSchedule& schedule) {
  schedule_ = schedule;

  registers_.attempt.grace = schedule.grace * one_step;
  ledger_.set_patience(schedule.fuel + schedule.grace);
  forget();
}

void Optimism::forget() {
  if (audits_) ledger_.clear();
  audits_.reset();
  registers_.attempt.fuel = schedule_.fuel * one_step;
  warm_at_ = clock_.now() + schedule_.warm_up;
  depth_ = descents_ = 0;
  set_alarms();
}

void Optimism::pause(bool is_paused) {
  is_paused_ = is_paused;
  set_alarms();
}

void Optimism::set_alarms() {
  Work audit = warm_at_;
  if (audits_) audit = inquiry_ || audits_->is_open() ? always : audits_->next();
  clock_.set(&Alarms::audit, is_paused_ ? never : audit);
  clock_.set(&Alarms::lazy_until, is_paused_ || !audits_ ? never : always);
  if (tentative_.is_attempting()) clock_.set(&Alarms::eager_until, std::min(end_of_fuel(), audit));
}

Word Optimism::offer(Word thunk, Site site) {
  // A turn may have ended just as an attempt failed, and so have left the note unread.
  if (std::exchange(has_failed_, false) && !tentative_.is_attempting()) return inquire(thunk, site);
  if (!inquiry_) follow_schedule();
  if (halt || !audits_ || ledger_.is_lazy(site)) return thunk;

  const auto force = [&](Word term) {
    if (inquiry_) return watch(term, site);
    return audits_->is_open() ? audit(term, site) : calls.force(term);
  };
  if (tentative_.is_attempting()) return clock_.now() < end_of_fuel() ? force(thunk) : thunk;
  stacks.push(thunk);
  const Word result = attempt(thunk, fuel_of(site), force);
  thunk = stacks.pop();
  return result != no_answer || halt ? result : inquire(thunk, site);
}

// By the end of the warm-up, an accumulator may have piled up more thunks than an attempt could
// force. So a rewrite that has just begun starts again, unless a profile would count it twice.
void Optimism::follow_schedule() {
  const Work now = clock_.now();
  if (!audits_ && now >= warm_at_) {
    audits_.emplace(schedule_.audit, warm_at_ = now);
    ledger_.note_progress(schedule_.warm_up);
    if (now - rewrite_began_ <= 2 * schedule_.warm_up && !clock_.keeps_all_steps())
      halt.because(Halt::Cause::has_warmed_up);
  } else if (audits_) {
    audits_->close_if_due(now);
    if (!audits_->is_open() && now >= audits_->next()) open_audit();
  }
  set_alarms();
}

// The calls of earlier audits that are still running show whether an attempt keeps going deeper.
void Optimism::open_audit() {
  const Work now = clock_.now();
  // The work of the warm-up was needed, too.
  ledger_.note_progress(std::min(now, start_of_attempt()) - warm_at_ + schedule_.warm_up);
  audits_->open(now, ledger_.review());
  registers_.attempt.fuel = one_step * std::clamp(ledger_.needed() / needed_per_fuel,
                                                  schedule_.fuel, most_growth * schedule_.fuel);
  if (calls_.size() > depth_) ++descents_;
  if (calls_.size() < depth_ || calls_.empty()) descents_ = 0;
  depth_ = calls_.size();
  if (descents_ > most_descents && now - 2 * ledger_.fuel_if_deep() > start_of_attempt()) {
    was_too_deep_ = true;
    tentative_.abandon_attempt();
  }
}

/// Gives `no_answer` where it fails.
template <class Force>
Word Optimism::attempt(Word thunk, Work fuel, const Force& force) {
  tentative_.begin_attempt(clock_.now() + fuel + schedule_.grace);
  set_alarms();
  Word result = no_answer;
  try {
    result = force(thunk);
  } catch (...) {
    halt.because(std::current_exception());
  }
  return tentative_.end_attempt() ? no_answer : result;
}

Word Optimism::audit(Word thunk, Site site) {
  const Work began = audits_->weighted(clock_.now());
  calls_.emplace_back();
  const Word result = calls.force(thunk);
  const Call call = calls_.back();
  calls_.pop_back();
  if (halt) return no_answer;

  const Work took = audits_->weighted(clock_.now()) - began;
  if (!calls_.empty()) calls_.back().inside += took;
  const Work own = took - call.inside;
  ledger_.note_attempt(start_of_attempt());
  ledger_.charge(site, own, own + call.claimed);
  return receipt(result, site, own + call.claimed, Item::result);
}

// An attempt fails either because it is long, or because a site inside it has made a call that is
// long and not needed. Making it again shows which: such a call is cut off, and the rest goes on.
Word Optimism::inquire(Word thunk, Site site) {
  const Work start = clock_.get(&Alarms::start_of_attempt);
  ledger_.note_attempt(start);
  ledger_.cancel_attempt();
  if (std::exchange(was_too_deep_, false)) ledger_.note_deep(site);
  inquiry_ = {.began = clock_.now()};
  stacks.push(thunk);
  const Word result = attempt(thunk, schedule_.fuel, [&](Word term) {
    term = calls.force(term);
    note_if_forbidden();
    return term;
  });
  thunk = stacks.pop();
  const Inquiry found = *std::exchange(inquiry_, std::nullopt);
  set_alarms();
  if (halt) return no_answer;

  ledger_.note_attempt(never);
  const bool has_ended = result != no_answer;
  const Word term = has_ended ? result : thunk;
  const Site culprit = has_ended || found.was_forbidden ? found.suspect : Site{};
  const bool is_own_fault = !culprit && !found.was_forbidden;
  // What no attempt may do, such as work on a huge number, takes more time than steps.
  const Work cost = std::max(clock_.now() - start, 2 * (schedule_.fuel + schedule_.grace));
  ledger_.charge_failure(culprit ? culprit : site, cost, is_own_fault);
  return is_own_fault ? receipt(term, site, cost, Item::failure) : term;
}

Word Optimism::watch(Word thunk, Site site) {
  const Work began = clock_.now();

  stacks.push(thunk);
  Word* const top = stacks.top();
  const Word result = calls.force(thunk);
  stacks.drop_to(top);
  thunk = stacks.pop();

  if (!halt.is(Halt::Cause::attempt_has_failed) || inquiry_->has_had_suspect) return result;

  const Work now = clock_.now();
  note_if_forbidden();
  if (!inquiry_->was_forbidden && now - began < began - inquiry_->began) return result;
  halt.take();
  inquiry_->suspect = site;
  inquiry_->has_had_suspect = true;
  tentative_.set_end_of_attempt(now + schedule_.grace);
  return receipt(thunk, site, 0, Item::suspect);
}

void Optimism::note_if_forbidden() {
  inquiry_->was_forbidden |=
      halt.is(Halt::Cause::attempt_has_failed) && !clock_.has_reached(&Alarms::end_of_attempt);
}

Word Optimism::receipt(Word term, Site site, Work cost, Item item) {
  const std::array fields{term, small(site.index()), small(cost),
                          small(static_cast<std::int64_t>(item))};
  return heap.copy(calls.code().receipt().index(), fields) | thunk_tag;
}

Word Optimism::claim(Word receipt) {
  Word* const fields = node_of(receipt)->data();
  const Site site{static_cast<std::uint32_t>(small_value(fields[1]))};
  // Forcing the term may be abandoned, and the receipt must not count again then.
  const Work cost = small_value(std::exchange(fields[2], small(0)));
  const auto item = static_cast<Item>(small_value(std::exchange(fields[3], small(0))));
  if (item == Item::result) {
    ledger_.note_attempt(start_of_attempt());
    ledger_.claim(site, cost);
    if (!calls_.empty()) calls_.back().claimed += cost;
  } else if (item == Item::failure) {
    ledger_.claim_failure(site, cost);
    if (tentative_.is_attempting() && !inquiry_ && !ledger_.is_lazy(site)) {
      // The attempt that has come to need the call should not fail on it for the same reason.
      const Work fuel = fuel_of(site);
      tentative_.set_end_of_attempt(std::max(end_of_fuel(), clock_.now() + fuel) + schedule_.grace);
      set_alarms();
    }
  } else if (inquiry_) {
    inquiry_->suspect = {};
  }

  stacks.push(receipt);
  Word* const top = stacks.top();
  const Word result = calls.force(fields[0]);
  stacks.drop_to(top);
  Node* const node = node_of(stacks.pop());
  if (halt) return no_answer;
  *reinterpret_cast<Word*>(node) = header(indirection, 1);
  *node->data() = result;
  heap.remember(node);
  return result;
}

}  // namespace setjit::runtime
