// Finds the summands that a state may enable, in one pass that reads each parameter once.
//
// Most conditions hold tests like `s == 3 && b`. Together those are a pattern on the state vector,
// such as `state(3, _, true)`, and the set automaton finds all patterns that match. It is built
// edge by edge as states need it. A new edge goes into a flat table, which the pass can follow at
// once. When the tables have been followed for longer than compiling takes, the automaton is
// lowered to native code, and they are left with the states for which that code lacks an edge.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/match_automaton.hpp"
#include "explore/search/successor_function.hpp"
#include "explore/successors/value_table.hpp"
#include "jit/vector_matcher.hpp"
#include "runtime/code.hpp"

namespace setjit::explore {

/// The constants that some parameters must have, or else a summand's condition is false. Each is a
/// small integer, or a free constructor without arguments.
using StatePattern = std::map<Slot, Word>;

/// Whether a term is known to differ from every constant but itself. A stuck term such as
/// `head([])` is not.
bool is_decided(const runtime::Language& language, Word term);

/// For one thread.
class SummandFilter {
public:
  struct Options {
    /// An automaton that outgrows this gives way to one for each half of its summands.
    std::size_t most_bytes;
    bool compiles_at_once = false;
  };

  /// `patterns` has an entry for each summand.
  SummandFilter(std::span<const StatePattern> patterns, std::size_t parameter_count,
                ValueTable& values, const runtime::Language& language, const Options& options);
  SummandFilter(const SummandFilter&) = delete;

  /// Calls `visit` with the index of each summand whose pattern matches, from the first on.
  /// `all_decided` promises that each value that a pattern tests `is_decided`.
  template <class Visit>
  void for_each_candidate(std::span<const Value> state, bool all_decided, Visit visit) {
    find_candidates(state, all_decided);
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      for (std::uint64_t rest = candidates_[i]; rest != 0; rest &= rest - 1)
        visit(i * word_bits + std::countr_zero(rest));
    }
  }

  /// The time that has gone into building the automaton, and compiling it.
  runtime::Seconds building() const { return building_; }
  /// About the memory that the automata took, when the latest state was begun.
  std::size_t bytes() const { return bytes_; }

private:
  static constexpr std::size_t word_bits = 64;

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

  /// The automaton for a range of summands.
  struct Matcher {
    std::size_t first;
    std::size_t end;
    std::unique_ptr<automaton::MatchAutomaton> automaton;
    std::unordered_map<automaton::State, std::uint32_t> rows;
    /// A state's *row* is its number, the parameter that it reads, and for each letter the place of
    /// the edge, or 0. An edge is the number of its outputs and of its targets, and then those: the
    /// summands that have matched, and the rows at which to go on. The root's edge comes first.
    std::vector<std::uint32_t> table;
    std::unique_ptr<jit::VectorMatcher> code;
    std::size_t compiled_edges = 0;
    std::size_t edges_followed = 0;  ///< In the table, since the code was compiled.

    std::size_t bytes() const;
  };

  Matcher start_matcher(std::size_t first, std::size_t end);
  std::uint32_t add_edge(Matcher& matcher, automaton::State source, runtime::Symbol symbol);
  void split_outgrown();
  void find_candidates(std::span<const Value> state, bool all_decided);
  void follow_table(Matcher& matcher, std::span<const Value> state);
  void compile_if_due(Matcher& matcher);
  Letter letter_of(const Alphabet& alphabet, Word term) const;
  void add_candidate(std::size_t summand) {
    candidates_[summand / word_bits] |= std::uint64_t{1} << summand % word_bits;
  }

  const ValueTable& values_;
  const runtime::Language& language_;
  Options options_;
  automaton::RuleSet patterns_;  ///< A rule for each summand, of which only the left side counts.
  runtime::Symbol vector_symbol_;
  std::vector<Alphabet> alphabets_;           ///< By parameter.
  std::vector<std::uint32_t> symbol_values_;  ///< By symbol: the `Value` of its constant.
  std::vector<Matcher> matchers_;
  bool has_grown_ = false;
  std::size_t bytes_ = 0;
  runtime::Seconds building_{};
  std::vector<std::uint32_t> waiting_;     ///< The rows that the pass has yet to visit.
  std::vector<std::uint64_t> candidates_;  ///< A bit for each summand.
};

}  // namespace setjit::explore
