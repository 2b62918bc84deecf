// Steps that are taken at compile time, by running the automaton over terms that the rules spell
// out.
//
// Beyond partial evaluation of right-hand sides, that gives *tables*. The automaton reads the
// arguments of `add(d3, d8)` with one switch each, and on real data the processor predicts most of
// those wrong. A table takes the same steps with one load.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton/rewriting/analysed_rules.hpp"
#include "automaton/rewriting/partial_evaluation.hpp"
#include "jit/lowering/emission/constants.hpp"
#include "jit/tuning.hpp"
#include "runtime/native/code.hpp"

namespace setjit::jit {

struct Table {
  /// The symbols, by index, among which are all constants that one argument is matched against.
  struct Axis {
    std::uint32_t first;
    std::uint32_t count;
  };

  std::vector<Axis> axes;
  std::vector<KnownResult> entries;  ///< The last argument varies fastest.
  bool is_full = true;               ///< No entry is `no_answer`.
};

class Precomputation {
public:
  Precomputation(automaton::AnalysedRules& rules, Constants& constants, const Tuning& tuning)
      : rules_(rules),
        book_(rules.book),
        constants_(constants),
        tuning_(tuning),
        known_results_(rules.book.signature().symbol_count()) {}

  /// For the terms of one rule.
  automaton::PartialEvaluator evaluator() const {
    return {book_, rules_.sensitivity, rules_.automaton};
  }
  /// `evaluator.evaluate`, where the tuning allows it.
  TermId evaluate(automaton::PartialEvaluator& evaluator, TermId term, bool is_needed);
  /// Null unless the symbol's rules match several arguments against constants, and nothing else.
  const Table* table(Symbol symbol);
  /// Whether the symbol is a constant whose normal form can be found now. It is then entered in
  /// `known_results`, so that a file with thousands of such constants compiles none of them.
  bool find_result(Symbol symbol);
  const KnownResult* known_results() const { return known_results_.data(); }

  /// The time taken since the last call. It counts as rewriting, not as loading.
  runtime::Seconds take_time() { return std::exchange(time_, {}); }

private:
  std::optional<std::vector<Table::Axis>> find_axes(Symbol symbol) const;
  KnownResult work_out(Symbol symbol, const std::vector<Symbol>& constants);
  std::optional<Table> tabulate(Symbol symbol);

  automaton::AnalysedRules& rules_;
  RuleBook& book_;
  Constants& constants_;
  const Tuning& tuning_;
  std::unordered_map<Symbol, std::optional<Table>> tables_;
  std::vector<KnownResult> known_results_;  ///< By symbol, for those that were there at load.
  runtime::Seconds time_{};
};

}  // namespace setjit::jit
