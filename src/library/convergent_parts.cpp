#include "library/convergent_parts.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "automaton/analysis/convergence.hpp"

namespace setjit::detail {
namespace {

/// A proof takes some milliseconds, so a stream of ever different terms must not ask for one each.
constexpr std::size_t most_proofs = 32;

}  // namespace

ConvergentParts::ConvergentParts(automaton::RuleSet rules, jit::Program::Options options)
    : rules_(std::move(rules)), options_(std::move(options)), reachability_(rules_) {
  options_.order = runtime::EvaluationOrder::any();
}

jit::Program* ConvergentParts::program_for(const std::vector<runtime::Symbol>& calls) {
  const std::lock_guard lock(mutex_);
  const auto covers = [&](const std::vector<bool>& part) {
    return std::ranges::all_of(calls, [&](runtime::Symbol call) {
      return call.index() < part.size() && part[call.index()];
    });
  };
  if (std::ranges::any_of(proved_, covers)) return program_.get();
  const auto is_included = [&](const std::vector<runtime::Symbol>& earlier) {
    return std::ranges::includes(calls, earlier);
  };
  if (proved_.size() + refused_.size() == most_proofs ||
      std::ranges::any_of(refused_, is_included)) {
    return nullptr;
  }

  std::vector<bool> part = reachability_.from(calls);
  if (!covers(part) || !automaton::prove_convergent(rules_, part)) {
    refused_.push_back(calls);
    return nullptr;
  }
  if (!program_) program_ = std::make_unique<jit::Program>(rules_, options_);
  proved_.push_back(std::move(part));
  return program_.get();
}

void ConvergentParts::extend(const automaton::RuleSet& grown) {
  const std::lock_guard lock(mutex_);
  rules_.signature.add_late_symbols(grown.signature);
  if (program_) program_->extend(grown);
}

std::size_t ConvergentParts::state_count() {
  const std::lock_guard lock(mutex_);
  return program_ ? program_->state_count() : 0;
}

bool ConvergentParts::is_optimising() {
  const std::lock_guard lock(mutex_);
  return program_ && program_->is_optimising();
}

void add_calls(std::vector<runtime::Symbol>& calls, const runtime::Language& language,
               runtime::Word term) {
  std::unordered_set<runtime::Word> seen;
  for (std::vector<runtime::Word> open{term}; !open.empty();) {
    const runtime::Word part = open.back();
    open.pop_back();
    const runtime::Word base = part & ~runtime::power_mask;
    if (language.is_normal(part) || !seen.insert(base).second) continue;
    const std::uint32_t head = runtime::head_of(base, {});
    if (head != runtime::indirection && language.defined[head] != 0) calls.emplace_back(head);
    if (!runtime::has_node(base)) continue;
    const std::span<runtime::Word> fields = runtime::node_of(base)->fields();
    open.insert(open.end(), fields.begin(), fields.end());
  }
  std::ranges::sort(calls);
  calls.erase(std::unique(calls.begin(), calls.end()), calls.end());
}

}  // namespace setjit::detail
