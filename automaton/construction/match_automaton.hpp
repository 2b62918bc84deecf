// The set automaton as the paper uses it: one pass over a term finds the matches at every position.
//
// This layer picks the labels, and builds each edge on first use. A state has an edge for each
// symbol that has rules or that its goals mention. All other symbols of one arity share a default
// edge. A goal that is complete leaves its state, and is an output of the edge.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include <tsl/robin_map.h>

#include "automaton/construction/derivative.hpp"
#include "automaton/construction/set_automaton.hpp"

namespace setjit::automaton {

inline constexpr State initial_state{0};

/// References into it stay valid as it grows.
class MatchAutomaton {
public:
  /// A hypertransition, with what it takes to follow it on the subterms at the fresh positions.
  struct Transition : Hypertransition {
    std::uint32_t arity = 0;
    /// For each target, where its fresh positions are among those of the derivative. The latter are
    /// the source's, with the label's arguments in the place of the label.
    std::vector<std::vector<std::uint32_t>> slots;
  };
  struct Node {
    const GoalSet* set;
    Position label;
    std::uint32_t label_slot;  ///< Among the fresh positions.
    /// Null for a symbol that the goals mention, until its edge is built.
    tsl::robin_map<Symbol, const Transition*> edges;
    std::map<std::uint32_t, const Transition*> default_edges;  ///< By arity.
    /// Kept where there are many edges, so that each costs only as much as the goals that take it.
    std::unique_ptr<const Derivatives> derivatives;
  };

  /// Matches the left-hand sides of `chosen`. With `builtins`, it also announces each symbol that
  /// has a built-in operation.
  ///
  /// Under the direct relation a label is the rightmost obligation of the goals at the root, as in
  /// the paper's figures. Under the other it is the leftmost and goals count their age, as in
  /// SABRE.
  MatchAutomaton(const RuleSet& rules, std::span<const RuleId> chosen, Relation relation,
                 bool builtins = false);

  const Node& operator[](State state) const { return nodes_[state.index()]; }
  /// `symbol` is none for an opaque constant.
  const Transition& transition(State state, Symbol symbol);
  /// Builds edges, breadth first, until there are so many. True where that makes it complete.
  bool explore(std::size_t most_edges);
  /// Drops all states and edges but the `kept` states, which get new numbers.
  void flush(std::span<State> kept);

  const Signature& signature() const { return patterns_.signature(); }
  const Positions& positions() const { return patterns_.positions(); }
  Positions& positions() { return patterns_.positions(); }
  const Pattern& pattern(RuleId rule) const { return patterns_[rule]; }
  /// Whether reading the symbol starts goals, so that it takes no default edge.
  bool starts_goals(Symbol symbol) const {
    return !patterns_.rules_of(symbol).empty() || announces_builtin(symbol);
  }

  // Of what has been built.
  std::size_t size() const { return nodes_.size(); }
  std::size_t edge_count() const { return edges_.size(); }
  std::size_t bytes() const { return builder_->bytes() + edge_bytes_; }
  /// How often it has been flushed. Code for an earlier generation is of no use.
  std::size_t generation() const { return generation_; }
  /// Whether it takes too much of the memory for a run, or more than is worth keeping at all.
  bool has_outgrown(std::size_t most_bytes) const;

private:
  bool announces_builtin(Symbol symbol) const {
    return builtins_ && signature()[symbol].builtin != nullptr;
  }
  void start(Relation relation);
  const Transition& build(const Node& source, Symbol symbol);
  GoalSet derive(const Node& source, Symbol symbol, Transition& edge);
  Position choose_label(const GoalSet& set) const;
  void add_nodes();

  LeftHandSides patterns_;
  bool builtins_;
  std::unique_ptr<SetAutomaton> builder_;
  std::deque<Node> nodes_;
  std::deque<Transition> edges_;
  std::size_t edge_bytes_ = 0;
  std::size_t bytes_after_flush_ = 0;
  std::size_t generation_ = 0;
};

}  // namespace setjit::automaton
