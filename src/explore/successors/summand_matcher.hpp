// The set automaton for the patterns of some consecutive summands.
//
// It sees only the parameters that those patterns test, and only the constants that they name. It
// is built edge by edge as states need it. A new edge goes into a flat table, which a pass can
// follow at once. When the table has been followed for longer than compiling takes, the automaton
// is lowered to native code, and the table is left with the states for which that code lacks an
// edge.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/construction/match_automaton.hpp"
#include "explore/state.hpp"
#include "explore/successors/value_table.hpp"
#include "jit/tiers/vector_matcher.hpp"
#include "runtime/native/code.hpp"

namespace setjit::explore {

/// The constants that some parameters must have, or else a summand's condition is false. Each is a
/// small integer, or a free constructor without arguments.
using StatePattern = std::map<Slot, Word>;

/// Whether a term is known to differ from every constant but itself. A stuck term such as
/// `head([])` is not.
bool is_decided(const runtime::Language& language, Word term);

/// The parameters that some of the patterns test, in order.
std::vector<Slot> tested_parameters(std::span<const StatePattern> patterns);

/// For one thread.
class SummandMatcher {
public:
  /// A set of summands has a bit for each, in words of this many.
  static constexpr std::size_t word_bits = 64;

  /// What the matchers of one filter share.
  struct Context {
    std::span<const StatePattern> patterns;  ///< By summand.
    ValueTable& values;
    const runtime::Language& language;
    std::shared_ptr<jit::Session> session;
    bool compiles_at_once;
    runtime::Seconds building{};  ///< The time that has gone into automata and their code.
    bool has_grown = false;
  };

  /// For the summands from `first` up to `end`.
  SummandMatcher(Context& context, std::size_t first, std::size_t end);
  SummandMatcher(const SummandMatcher&) = delete;

  /// Adds to `summands` those whose pattern no value of the state rules out. `all_decided` promises
  /// that each value that a pattern tests `is_decided`.
  void match(std::span<const Value> state, bool all_decided, std::uint64_t* summands) {
    std::uint64_t* const rules = summands + first_ / word_bits;
    // The code takes the default edge for every value that no pattern names.
    if (all_decided && code_ && code_->match(state.data(), rules)) return;
    if (!follow_table(state, rules)) test_one_by_one(state, rules);
    if (all_decided) compile_if_due();
  }

  std::size_t first() const { return first_; }
  std::size_t end() const { return end_; }
  /// About the memory that has grown with its states.
  std::size_t bytes() const;

private:
  /// What the automaton sees of a value: the place of a constant in its parameter's `symbols`.
  using Letter = std::uint32_t;
  static constexpr Letter other_letter = 0;
  static constexpr Letter undecided_letter = UINT32_MAX;

  struct Alphabet {
    struct Recent {
      Value value;
      Letter letter;
    };

    std::vector<runtime::Symbol> symbols{runtime::Symbol{}};
    std::unordered_map<Word, Letter> letters;
    /// Saves the lookup in `letters`. A control variable seldom has more values than this.
    std::array<Recent, 64> recent{};
  };

  /// Rules are counted from the start of the word that has the first summand's bit.
  std::size_t rule_of(std::size_t summand) const {
    return summand - first_ / word_bits * word_bits;
  }
  automaton::TermId constant(Alphabet& alphabet, Word word);
  std::uint32_t add_edge(automaton::State source, runtime::Symbol symbol);
  /// False where it meets a value that is not decided, with only some of the bits set.
  bool follow_table(std::span<const Value> state, std::uint64_t* rules);
  void test_one_by_one(std::span<const Value> state, std::uint64_t* rules) const;
  void compile_if_due();
  Letter letter_of(const Alphabet& alphabet, Word term) const;

  Context& context_;
  std::size_t first_;
  std::size_t end_;
  automaton::RuleSet patterns_;  ///< A rule for each summand, of which only the left side counts.
  runtime::Symbol vector_symbol_;
  std::vector<std::uint32_t> slots_;          ///< By argument of that symbol.
  std::vector<Alphabet> alphabets_;           ///< Likewise.
  std::vector<std::uint32_t> symbol_values_;  ///< By symbol: the `Value` of its constant.
  std::optional<automaton::MatchAutomaton> automaton_;
  std::unordered_map<automaton::State, std::uint32_t> rows_;
  /// A state's *row* is its number, the argument that it reads, that argument's slot, and for each
  /// letter the place of the edge, or 0. An edge is the number of its outputs and of its targets,
  /// and then those: the rules that have matched, and the rows at which to go on. The root's edge
  /// comes first.
  std::vector<std::uint32_t> table_;
  std::vector<std::uint32_t> waiting_;  ///< The rows that a pass has yet to visit.
  std::unique_ptr<jit::VectorMatcher> code_;
  std::size_t compiled_edges_ = 0;
  std::size_t edges_followed_ = 0;  ///< In the table, since the code was compiled.
};

}  // namespace setjit::explore
