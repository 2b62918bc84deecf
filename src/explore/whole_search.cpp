// One call of `LinearProcess::search`: a successor function for each thread, the limits over all of
// them, and the way from the search's handles to the host's labels and terms.

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include <tsl/robin_map.h>

#include "explore/explorer.hpp"
#include "explore/successors/process_successors.hpp"
#include "library/stopping.hpp"
#include "search/breadth_first.hpp"

namespace setjit::explore {
namespace {

constexpr std::chrono::milliseconds progress_interval{100};
/// Most models have far fewer labels, but some have one for each state.
constexpr std::size_t most_labels_kept = std::size_t{1} << 16U;

/// Requests a stop once the time is up.
class Alarm {
public:
  Alarm(runtime::Seconds time, std::stop_source stop)
      : thread_([this, time, stop = std::move(stop)](const std::stop_token& cancelled) {
          // A longer wait would overflow the clock.
          const runtime::Seconds wait = std::min<runtime::Seconds>(time, std::chrono::years(100));
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any().wait_for(lock, cancelled, wait, [] { return false; });
          if (cancelled.stop_requested()) return;
          has_rung_ = true;
          stop.request_stop();
        }) {}

  bool has_rung() const { return has_rung_; }

private:
  std::atomic<bool> has_rung_ = false;
  std::jthread thread_;
};

/// The symbols of the actions with these names, and none for `tau`.
std::vector<runtime::Symbol> find_actions(const CompiledProcess& process,
                                          const std::vector<std::string>& names) {
  const runtime::Signature& signature =
      detail::Access::specification(process.engine).rules.signature;
  std::vector<runtime::Symbol> found;
  for (const std::string& name : names) {
    const std::size_t before = found.size();
    formats::NearestName nearest(name);
    if (name == "tau") found.emplace_back();
    for (const runtime::Symbol action : process.actions) {
      nearest.consider(signature[action].name);
      if (signature[action].name == name) found.push_back(action);
    }
    if (found.size() == before)
      throw Error("the model declares no action " + formats::quote(name) + nearest.hint());
  }
  return found;
}

class WholeSearch {
public:
  WholeSearch(Explorer& explorer, const SearchOptions& options, runtime::Seconds loading)
      : explorer_(explorer),
        options_(options),
        limits_(explorer.process().engine.limits()),
        wanted_actions_(find_actions(explorer.process(), options.find_actions)),
        loading_(loading) {}

  SearchResult run() {
    const std::stop_callback cancelling(limits_.stop, [this] { stop_.request_stop(); });
    std::optional<Alarm> alarm;
    if (limits_.timeout) alarm.emplace(*limits_.timeout, stop_);
    SearchResult result{.ending = SearchResult::Ending::stopped};
    try {
      search();
      result = conclude();
    } catch (runtime::OutOfBounds& reached) {
      if (reached.bound == runtime::OutOfBounds::Bound::stop && alarm && alarm->has_rung())
        reached.bound = runtime::OutOfBounds::Bound::time;
      result.stopped = detail::as_stopped(reached, limits_);
    } catch (const std::bad_alloc&) {
      result.stopped = detail::out_of_memory();
    }
    // The threads wait for LLVM at much the same moments, so the longest wait stands for all.
    runtime::Seconds compiling{};
    for (const auto& function : functions_) {
      if (function) compiling = std::max(compiling, function->compiling());
    }
    result.statistics = statistics(compiling_initial_ + compiling);
    return result;
  }

private:
  using Clock = std::chrono::steady_clock;

  void search() {
    runtime::Bounds bounds = detail::as_bounds(limits_);
    bounds.stop = stop_.get_token();
    bounds.time.reset();
    exploration_.emplace(explorer_.process(), bounds, options_.jobs);

    SummandRunner runner(*exploration_);
    const std::vector<Value> initial = runner.initial_state();
    compiling_initial_ = runner.compiling();
    space_.emplace(
        initial.size(),
        search::StateSpace::Options{.goal = goal(),
                                    .most_states = options_.max_states.value_or(UINT64_MAX),
                                    .most_steps = bounds.steps - runner.steps(),
                                    .observer = observer()},
        exploration_->budget);
    space_->add_initial(initial);
    functions_.resize(options_.jobs);
    const auto make_function = [this](std::size_t thread) -> search::SuccessorFunction& {
      return *(functions_[thread] = std::make_unique<ProcessSuccessors>(*exploration_));
    };
    search::search_breadth_first(*space_, options_.jobs, make_function, stop_);
  }

  search::StopCondition goal() const {
    search::StopCondition goal{.deadlock = options_.find_deadlock};
    if (wanted_actions_.empty()) return goal;
    goal.label = [this](Label label) {
      return exploration_->labels.has_any(label, wanted_actions_);
    };
    return goal;
  }

  search::Observer observer() {
    search::Observer observer;
    if (options_.on_state) {
      observer.state = [this](search::StateNumber number, std::span<const Value> state) {
        options_.on_state(number.index(), explorer_.to_terms(*exploration_, state));
      };
    }
    if (options_.on_transition) {
      observer.transition = [this](search::StateNumber source, Label label,
                                   search::StateNumber target) {
        options_.on_transition(source.index(), text_of(label), target.index());
      };
    }
    if (options_.on_progress) {
      observer.progress = [this] {
        if (Clock::now() - reported_ < progress_interval) return;
        reported_ = Clock::now();
        options_.on_progress(statistics({}));
      };
    }
    return observer;
  }

  const std::string& text_of(Label label) {
    if (const auto known = texts_.find(label); known != texts_.end()) return known->second;
    if (texts_.size() == most_labels_kept) texts_.clear();
    return texts_[label] = exploration_->labels.text(label);
  }

  SearchResult conclude() {
    using enum SearchResult::Ending;
    SearchResult result;
    switch (space_->status()) {
      case search::StateSpace::Status::open:
        return {.ending = complete};
      case search::StateSpace::Status::full:
        return {.ending = max_states};
      case search::StateSpace::Status::found_deadlock:
        result.ending = found_deadlock;
        break;
      case search::StateSpace::Status::found_label:
        result.ending = found_action;
        break;
    }
    for (const search::TraceStep& step : space_->trace())
      result.trace.push_back({text_of(step.label), explorer_.to_terms(*exploration_, step.target)});
    return result;
  }

  SearchStatistics statistics(runtime::Seconds compiling) const {
    const search::Counts counts = space_ ? space_->counts() : search::Counts{};
    return {.states = counts.states,
            .transitions = counts.transitions,
            .deadlocks = counts.deadlocks,
            .level = counts.level,
            .bytes = exploration_ ? exploration_->budget.used() : 0,
            .value_bytes = exploration_ ? exploration_->value_budget.used() : 0,
            .load_seconds = (loading_ + compiling).count(),
            .explore_seconds = (runtime::Seconds(Clock::now() - start_) - compiling).count()};
  }

  Explorer& explorer_;
  const SearchOptions& options_;
  Limits limits_;
  std::vector<runtime::Symbol> wanted_actions_;
  runtime::Seconds loading_;
  runtime::Seconds compiling_initial_{};
  Clock::time_point start_ = Clock::now();
  Clock::time_point reported_ = start_;
  std::stop_source stop_;  ///< For the host's stop, the alarm, and the end of the search.
  std::optional<Exploration> exploration_;
  std::vector<std::unique_ptr<ProcessSuccessors>> functions_;  ///< By thread.
  std::optional<search::StateSpace> space_;
  tsl::robin_map<Label, std::string> texts_;
};

}  // namespace

SearchResult Explorer::search(const SearchOptions& options) {
  if (options.jobs == 0) throw Error("a search needs at least one job");
  if (options.max_states == 0U) throw Error("a search has at least one state");
  return WholeSearch(*this, options, loading_).run();
}

}  // namespace setjit::explore
