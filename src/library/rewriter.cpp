#include "library/rewriter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <setjit/error.hpp>

#include "formats/declarations.hpp"

namespace setjit::detail {
namespace {

StopReason as_reason(runtime::OutOfBounds::Bound bound) {
  switch (bound) {
    case runtime::OutOfBounds::Bound::steps:
      return StopReason::steps;
    case runtime::OutOfBounds::Bound::time:
      return StopReason::timeout;
    case runtime::OutOfBounds::Bound::bytes:
      return StopReason::memory;
    case runtime::OutOfBounds::Bound::stop:
      break;
  }
  return StopReason::cancelled;
}

}  // namespace

runtime::Bounds Rewriter::as_bounds(const Limits& limits) {
  if (limits.timeout && (std::isnan(limits.timeout->count()) || limits.timeout->count() < 0)) {
    throw Error("a timeout must be zero or more seconds");
  }
  return {.steps = limits.max_steps.value_or(UINT64_MAX),
          .time = limits.timeout,
          .bytes = limits.max_memory ? *limits.max_memory : default_max_memory(),
          .stop = limits.stop};
}

Rewriter::Rewriter(const Trs& trs, std::shared_ptr<jit::Program> program, Strategy strategy,
                   const Limits& limits)
    : program_(std::move(program)),
      store_(Store::create(trs, program_->language())),
      strategy_(strategy),
      limits_(limits),
      machine_(*program_, store_->table(), as_bounds(limits)) {
  if (program_->tuning().stress_collector) machine_.stress_collector();
}

void Rewriter::refuse_foreign(const Term& term) {
  throw Error(term ? "the term belongs to another engine; Engine::adopt copies it"
                   : "the term is empty");
}

void Rewriter::refuse_sort(const Term& term, runtime::Sort sort, const std::string& role) const {
  const runtime::Signature& signature = store_->signature();
  const runtime::Symbol head = store_->symbol(Access::handle(term));
  if (const auto least = signature[sort].least; least && !head) {
    throw Error(role + " must have sort " + signature[sort].name + ", but is less than " +
                std::to_string(*least));
  }
  throw Error(role + " must have sort " + signature[sort].name + ", but " +
              (head ? "has sort " + signature[signature[head].result].name : "is a number"));
}

void Rewriter::refuse_count(std::size_t wanted, std::size_t given) {
  throw Error("the prepared term takes " + formats::describe_arity(wanted) + ", not " +
              std::to_string(given));
}

void Rewriter::refuse_reentry() { throw Error("the engine is in the middle of a rewrite"); }

void Rewriter::rethrow() {
  try {
    throw;
  } catch (const runtime::OutOfBounds& stopped) {
    // Part of a result may have been interned, and would count against the next rewrite.
    if (stopped.bound == runtime::OutOfBounds::Bound::bytes) store_->table().collect();
    throw Stopped(as_reason(stopped.bound));
  } catch (const runtime::Failure& failure) {
    throw Error(failure.what());
  } catch (const std::bad_alloc&) {
    throw Stopped(StopReason::memory);
  }
}

Term Rewriter::normalize(const Term& term) {
  if (strategy_ == Strategy::sabre) return trace(term, {});
  const Word word = own(term);
  tidy();
  try {
    return store_->term(machine_.normalize(word));
  } catch (...) {
    rethrow();
  }
}

void Rewriter::set_limits(const Limits& limits) {
  tidy();
  try {
    machine_.set_bounds(as_bounds(limits));
  } catch (...) {
    rethrow();
  }
  limits_ = limits;
}

void Rewriter::on_progress(std::function<void(const Statistics&)> report) {
  tidy();
  report_ = {};
  if (report) report_ = [this, report = std::move(report)] { report(statistics()); };
  machine_.on_progress(report_);
}

Statistics Rewriter::statistics() const {
  const runtime::Counters counters = machine_.counters();
  return {.load_seconds = (loading_ + counters.compiling).count(),
          .rewrite_seconds = (counters.rewriting + interpreted_.rewriting).count(),
          .steps = counters.steps + interpreted_.steps,
          .states = state_count(),
          .bytes = std::max(counters.bytes, interpreted_.bytes),
          .peak_bytes = std::max(counters.peak_bytes, interpreted_.peak_bytes),
          .collections = counters.collections + interpreted_.collections};
}

}  // namespace setjit::detail
