// From a rule set to LLVM IR, one function at a time.
//
// This class owns what lasts from one function to the next, and hands each part of the lowering
// what that part uses. It holds no LLVM object. All of it grows with use, so one thread at a time
// may call it, except where a member says otherwise.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/rewriting/analysed_rules.hpp"
#include "automaton/rules/profile.hpp"
#include "jit/backend/code_table.hpp"
#include "jit/lowering/emission/call_policy.hpp"
#include "jit/lowering/emission/functions.hpp"
#include "jit/lowering/states/table_walk.hpp"
#include "jit/lowering/terms/precomputation.hpp"
#include "jit/tuning.hpp"
#include "runtime/term/language.hpp"

namespace llvm {
class Function;
}

namespace setjit::jit {

class Lowering {
public:
  using Declare = std::function<llvm::Function*(FunctionId)>;

  Lowering(automaton::RuleSet rules, runtime::EvaluationOrder order, const Tuning& wanted);
  Lowering(const Lowering&) = delete;

  /// Any thread may use these.
  bool matches_thunks() const { return rules_.sensitivity.has_single_step_sorts(); }
  const automaton::OrderSensitivity& sensitivity() const { return rules_.sensitivity; }
  const Tuning& tuning() const { return tuning_; }
  const runtime::Language& language() const { return language_; }
  CodeTable& table() { return table_; }
  const CodeTable& table() const { return table_; }

  const Functions& functions() const { return functions_; }
  automaton::AnalysedRules& rules() { return rules_; }

  /// Gives a function its body; `is_warm` is as in `Context`. Calls in it are direct, variables are
  /// in memory, and no root is spilled yet. Returns the functions of the thunks that it makes.
  /// `on_operation` is called for each call, node and edge, and may throw.
  std::vector<FunctionId> lower(FunctionId function, bool is_warm, const Declare& declare,
                                const std::function<void()>& on_operation);
  /// As `TableWalk::follow`.
  FunctionId follow_table(FunctionId function, const runtime::PendingCall& call,
                          const std::function<void()>& on_progress);
  /// Whether it holds states of a crowded symbol, which are not worth compiling ahead of their use.
  bool awaits_walks(const FunctionInfo& function) const {
    return tuning_.table_walks && function.state && rules_.automaton.is_crowded(function.symbol);
  }
  std::uint32_t fields_of_thunk(FunctionId function);
  /// The function whose code serves this one: itself, or the one for all constants with known
  /// results.
  FunctionId stand_in(FunctionId function);
  /// Where each symbol's automaton starts, for the user's symbols first. With `of_thunks`, also all
  /// the functions to which a thunk of that symbol can lead.
  std::vector<FunctionId> entries(bool of_thunks);
  /// The function that forces a term, given words for its variables, which must all be listed.
  FunctionId prepare(const automaton::TermPool& pool, TermId term,
                     std::span<const TermId> variables);
  /// As `RuleBook::extend`.
  void extend(const automaton::RuleSet& grown);
  /// The time spent on steps at compile time since the last call.
  runtime::Seconds take_rewriting_time() { return precomputation_.take_time(); }

private:
  std::vector<Symbol> defined_symbols() const;
  bool has_outgrown_budget(const FunctionInfo& function);

  const automaton::ProfileLayout profile_;
  automaton::AnalysedRules rules_;
  const Tuning tuning_;
  runtime::Language language_;
  CodeTable table_;
  Functions functions_{rules_.book, table_};
  Constants constants_{rules_.book, language_.iterated, table_.symbol_capacity()};
  CallPolicy calls_{rules_.book, rules_.sensitivity, rules_.strictness, language_, tuning_};
  Precomputation precomputation_{rules_, constants_, tuning_};
  TableWalk walk_{rules_.book, rules_.automaton, calls_, functions_, constants_, table_};
  /// By symbol: the states that are named past its first function.
  std::unordered_map<Symbol, std::size_t> later_states_;
};

}  // namespace setjit::jit
