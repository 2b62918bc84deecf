#include "library/rewriter.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include <setjit/error.hpp>

#include "formats/first_order/declarations.hpp"
#include "library/stopping.hpp"

namespace setjit::detail {

Rewriter::Rewriter(const Trs& trs, Loaded loaded, const Limits& limits)
    : program_(std::move(loaded.program)),
      parts_(std::move(loaded.parts)),
      options_(std::move(loaded.options)),
      store_(Store::create(trs, program_->language())),
      strategy_(options_->strategy),
      limits_(limits),
      machine_(*program_, store_->table(), as_bounds(limits)) {
  machine_.set_hash_consing(program_->tuning().hash_consing);
  if (program_->tuning().hurry_optimism)
    machine_.set_schedule(runtime::OptimismSchedule::hurried());
  if (program_->tuning().stress_collector) machine_.stress_collector();
  if (program_->tuning().profile) {
    profile_counts_.resize(profile_layout_.emplace(store_->specification().rules).size());
    machine_.count_in(profile_counts_.data());
  }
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
  const std::shared_ptr<Rewriter> freed_on_leaving = std::move(last_owner_);
  try {
    throw;
  } catch (const runtime::OutOfBounds& stopped) {
    // Part of a result may have been interned, and would count against the next rewrite.
    if (stopped.bound == runtime::OutOfBounds::Bound::bytes) store_->table().collect();
    throw as_stopped(stopped, limits_);
  } catch (const runtime::Failure& failure) {
    throw Error(failure.what());
  } catch (const std::bad_alloc&) {
    store_->table().collect();
    throw out_of_memory();
  }
}

Term Rewriter::normalize(const Term& term) {
  if (strategy_ == Strategy::sabre) return trace(term, {});
  const Word word = own(term);
  tidy();
  try {
    return store_->term(run_native(word));
  } catch (...) {
    rethrow();
  }
}

Word Rewriter::run_native(Word term) {
  if (parts_) {
    std::vector<runtime::Symbol> calls;
    add_calls(calls, program_->language(), term);
    jit::Program* const faster = calls.empty() ? nullptr : parts_->program_for(calls);
    machine_.use(faster != nullptr ? *faster : *program_);
  }
  return machine_.normalize(term);
}

void Rewriter::compile_ahead(const automaton::TermPool& pool,
                             std::span<const automaton::TermId> known, bool others_may_follow) {
  const std::vector<automaton::TermId> parts = pool.subterms(known);
  std::vector<runtime::Symbol> symbols;
  // The outer calls come first. The inner ones may never be needed.
  std::transform(parts.rbegin(), parts.rend(), std::back_inserter(symbols),
                 [&](automaton::TermId part) { return pool.symbol(part); });
  compile_ahead(symbols, others_may_follow);
}

void Rewriter::compile_ahead(std::span<const runtime::Symbol> known, bool others_may_follow) {
  if (strategy_ == Strategy::sabre) return;
  const auto start = std::chrono::steady_clock::now();
  std::vector<runtime::Symbol> calls;
  std::vector<bool> is_listed(store_->symbol_count());
  for (const runtime::Symbol symbol : known) {
    if (!symbol || symbol.index() >= is_listed.size() || is_listed[symbol.index()]) continue;
    is_listed[symbol.index()] = true;
    if (program_->language().defined[symbol.index()] != 0) calls.push_back(symbol);
  }
  try {
    std::vector<runtime::Symbol> sorted = calls;
    std::ranges::sort(sorted);
    jit::Program* const faster = parts_ && !calls.empty() ? parts_->program_for(sorted) : nullptr;
    (faster != nullptr ? *faster : *program_).compile_ahead(calls, others_may_follow && !faster);
  } catch (...) {
    rethrow();
  }
  loading_ += std::chrono::steady_clock::now() - start;
}

void Rewriter::compile(Template& prepared, const automaton::TermPool& pool, automaton::TermId term,
                       std::span<const automaton::TermId> variables) {
  prepared.function = prepared.direct_function = program_->prepare(pool, term, variables);
  prepared.direct_code = program_.get();
  if (!parts_) return;
  std::vector<runtime::Symbol> symbols;
  for (const automaton::TermId part : pool.subterms(term)) {
    if (pool.symbol(part)) symbols.push_back(pool.symbol(part));
  }
  std::ranges::sort(symbols);
  if (jit::Program* const faster = parts_->program_for(symbols)) {
    prepared.direct_code = faster;
    prepared.direct_function = faster->prepare(pool, term, variables);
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
  std::function<void()> wrapped;
  if (report) wrapped = [this, report = std::move(report)] { report_progress(report); };
  machine_.on_progress(wrapped);
  report_ = std::move(wrapped);
}

// The host may destroy its engine in the report. The rewrite is then cancelled, and this object
// lasts until `rethrow`.
void Rewriter::report_progress(const std::function<void(const Statistics&)>& report) {
  last_owner_ = shared_from_this();
  report(statistics());
  if (last_owner_.use_count() == 1) throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::stop);
  last_owner_.reset();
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
