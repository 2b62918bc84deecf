#include "library/parts.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "automaton/analysis/convergence.hpp"

namespace setjit::detail {
namespace {

/// A proof takes some milliseconds, so a stream of ever different terms must not ask for one each.
constexpr std::size_t most_proofs = 32;

/// An application calls functions that no rule mentions, and some are added after load.
std::vector<runtime::Symbol> with_applications(std::vector<runtime::Symbol> symbols,
                                               const runtime::Signature& signature) {
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    const runtime::Builtin* const builtin = signature[runtime::Symbol{i}].builtin;
    if (builtin != nullptr && builtin->kind == runtime::Builtin::Kind::application)
      symbols.emplace_back(i);
  }
  return symbols;
}

}  // namespace

Parts::Parts(automaton::RuleSet rules, jit::Program::Options options,
             std::vector<runtime::Symbol> seeing_order, bool may_prove)
    : rules_(std::move(rules)),
      options_(std::move(options)),
      reachability_(rules_),
      may_see_order_(
          reachability_.to(with_applications(std::move(seeing_order), rules_.signature))),
      may_prove_(may_prove) {}

jit::Program* Parts::program_for(const std::vector<runtime::Symbol>& calls) {
  const std::lock_guard lock(mutex_);
  if (may_prove_ && is_convergent(calls)) {
    if (!convergent_) {
      jit::Program::Options in_any_order = options_;
      in_any_order.order = runtime::EvaluationOrder::any();
      convergent_ = std::make_unique<jit::Program>(rules_, std::move(in_any_order));
    }
    return convergent_.get();
  }
  const auto may_see_order = [&](runtime::Symbol call) {
    return call.index() >= may_see_order_.size() || may_see_order_[call.index()];
  };
  // A profile tells the user's rules by their not being built in.
  if (options_.tuning.profile || std::ranges::any_of(calls, may_see_order)) return nullptr;
  if (!blind_to_order_)
    blind_to_order_ = std::make_unique<jit::Program>(rules_blind_to_order(), options_);
  return blind_to_order_.get();
}

bool Parts::is_convergent(const std::vector<runtime::Symbol>& calls) {
  const auto covers = [&](const std::vector<bool>& part) {
    return std::ranges::all_of(calls, [&](runtime::Symbol call) {
      return call.index() < part.size() && part[call.index()];
    });
  };
  if (std::ranges::any_of(proved_, covers)) return true;
  const auto is_included = [&](const std::vector<runtime::Symbol>& earlier) {
    return std::ranges::includes(calls, earlier);
  };
  if (proved_.size() + refused_.size() == most_proofs ||
      std::ranges::any_of(refused_, is_included)) {
    return false;
  }

  std::vector<bool> part = reachability_.from(calls);
  if (!covers(part) || std::ranges::count(refused_parts_, part) != 0 ||
      !automaton::prove_convergent(rules_, part)) {
    refused_.push_back(calls);
    refused_parts_.push_back(std::move(part));
    return false;
  }
  proved_.push_back(std::move(part));
  return true;
}

// Every symbol and rule must keep its number, so the rules that never run here stay. The analyses
// pass over them as they do over a language's own.
automaton::RuleSet Parts::rules_blind_to_order() const {
  automaton::RuleSet rules = rules_;
  for (automaton::Rule& rule : rules.rules)
    rule.built_in |= may_see_order_[rules.pool.symbol(rule.lhs).index()];
  return rules;
}

void Parts::extend(const automaton::RuleSet& grown) {
  const std::lock_guard lock(mutex_);
  rules_.signature.add_late_symbols(grown.signature);
  for (jit::Program* const program : {convergent_.get(), blind_to_order_.get()}) {
    if (program != nullptr) program->extend(grown);
  }
}

std::size_t Parts::state_count() {
  const std::lock_guard lock(mutex_);
  return (convergent_ ? convergent_->state_count() : 0) +
         (blind_to_order_ ? blind_to_order_->state_count() : 0);
}

bool Parts::is_optimising() {
  const std::lock_guard lock(mutex_);
  return (convergent_ && convergent_->is_optimising()) ||
         (blind_to_order_ && blind_to_order_->is_optimising());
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
