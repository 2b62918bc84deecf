// All that lowering knows of a rule set: its rules, their analyses, the automaton, and the units
// named so far. It holds no LLVM object, and lasts as long as the code.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "automaton/analysis/function_summary.hpp"
#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/analysis/partial_evaluation.hpp"
#include "automaton/analysis/speculation.hpp"
#include "automaton/analysis/strictness.hpp"
#include "automaton/rules/rule_book.hpp"
#include "automaton/set_automaton.hpp"
#include "jit/functions.hpp"
#include "jit/lowering/constants.hpp"
#include "jit/lowering/table.hpp"
#include "jit/tuning.hpp"
#include "runtime/code.hpp"

namespace setjit::jit {

using automaton::Position;
using automaton::RuleId;

class Plan {
public:
  Plan(automaton::RuleSet rules, const Tuning& wanted, bool innermost);
  Plan(const Plan&) = delete;

  automaton::TermPool& pool() { return book.pool(); }
  const runtime::SymbolInfo& info(Symbol symbol) const { return book.signature()[symbol]; }

  const automaton::FunctionSummary& summary(Symbol symbol) {
    return summaries_.try_emplace(symbol, book, symbol).first->second;
  }
  /// Null where the symbol has none.
  const Table* table(Symbol symbol);

  /// A wide symbol's arguments stay in a node, its *box*, and are loaded where they are used.
  bool is_wide(Symbol symbol) const { return info(symbol).arity() > 32; }
  /// Whether a caller settles this argument before a call in `Mode::settle`.
  bool is_passed_forced(Symbol symbol, std::size_t argument) const {
    return language.innermost || (tuning.strictness && strictness.needs(symbol, argument));
  }
  /// Whether a word of this sort may have a run.
  bool may_have_exponent(runtime::Sort sort) const;

  /// Variables for what is no position.
  TermId hole(std::size_t index) { return special("hole" + std::to_string(index)); }
  TermId box_at(Position position) { return special("box" + std::to_string(position.index())); }
  TermId carried(TermId term) { return special("shared" + std::to_string(term.index())); }
  TermId node_variable() { return special("node"); }
  TermId watch_variable() { return special("watch"); }
  TermId fuel_variable() { return special("fuel"); }
  /// For the IR.
  std::string variable_name(TermId variable) const;

  /// The variables of a call's arguments, or of its box.
  std::vector<TermId> arguments_of(Symbol symbol);
  /// The unit that starts a symbol's automaton.
  FunctionId entry(Symbol symbol, Mode mode);
  /// `Kind::known`, `settle`, `follow` or `advance`.
  FunctionId helper(FunctionInfo::Kind kind);
  /// The unit whose code serves this one: itself, or the one for all constants with known results.
  FunctionId stand_in(FunctionId unit);
  FunctionInfo describe(FunctionId unit);
  std::string name(FunctionId unit);

  /// `fusion.fuse`, where the tuning allows it.
  TermId evaluate(automaton::PartialEvaluator& evaluator, TermId term, bool is_needed);

  automaton::RuleBook book;
  const automaton::OrderSensitivity sensitivity;
  const Tuning tuning;
  const runtime::Language language;
  const automaton::Strictness strictness;
  automaton::Speculation speculation;
  automaton::SetAutomaton automaton;
  Constants constants;
  Functions units;
  std::vector<KnownResult> known_results;  ///< By symbol.
  runtime::Seconds evaluating{};           ///< Steps taken at compile time count as rewriting.
  /// By symbol: the units made for calls with known constructors.
  std::unordered_map<Symbol, std::vector<TermId>> specialisations;

private:
  TermId special(const std::string& name) { return pool().variable('\0' + name); }

  bool polymorphic_ = false;
  std::unordered_map<Symbol, automaton::FunctionSummary> summaries_;
  std::unordered_map<Symbol, std::optional<Table>> tables_;
};

}  // namespace setjit::jit
