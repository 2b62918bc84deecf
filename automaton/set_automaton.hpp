// The set automaton that rewriting follows, as plain data, built state by state on first use.
//
// A state is a set of match goals for one root. Inspecting a symbol takes the derivative of each
// goal, and the goals that remain are the next state. The paper also starts fresh goals at every
// position. They are the same wherever they start, and depend on no outer goal, so the partition
// always splits them off: lifted, they are the initial state of the symbol that stands there.
// A hypertransition therefore has two kinds of target, taken outer first: the state of the outer
// goals, and, once those cannot go on as the term stands, a pending subterm's own state. After a
// step there, the outer goals resume from what they had met for good. That is the paper's prune.
//
// A state has edges only for the symbols that its goals mention, and two default edges.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/goal.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton {

using State = runtime::Id<struct StateKind>;

struct Edge {
  Symbol symbol;
  State target;
};

/// What a state does, and where that leads.
struct Action {
  enum class Kind : std::uint8_t {
    inspect,           ///< Read the symbol at `position`.
    rewrite_inside,    ///< Rewrite at `position`, and go on in `next`.
    compare_standing,  ///< Compare `rule`'s repeated variables as they stand.
    compare,           ///< Compare their normal forms.
    check,             ///< Check `rule`'s conditions, and fire it if they hold.
    fire,              ///< Replace the root by `rule`'s right-hand side.
    stuck,             ///< No rule will ever match at the root.
  };
  /// As `watch`: no goal can match before the subterm has settled.
  static constexpr std::int32_t unwatched = -1;

  Kind kind = Kind::stuck;
  Position position;
  RuleId rule;
  /// For `rewrite_inside`: come back after any step at most this far below `position`.
  std::int32_t watch = unwatched;

  std::vector<Edge> settled;  ///< For `inspect`, by symbol.
  std::vector<Edge> thunk;
  State next;       ///< After a rewrite inside, or where repeated variables are equal.
  State otherwise;  ///< After any other settled symbol, or where a comparison or check fails.
  State undecided;  ///< After any other pending symbol, or a difference under one.

  /// The target of an `inspect` that reads `symbol`, which is none for an opaque constant.
  State after(Symbol symbol, bool is_thunk) const;
};

class SetAutomaton {
public:
  SetAutomaton(RuleBook& book, const OrderSensitivity& sensitivity)
      : book_(book), sensitivity_(sensitivity) {}

  /// The state after reading `symbol` at the root.
  State initial(Symbol symbol);
  /// Stays valid as the automaton grows.
  const Action& move(State state);
  /// In rule order.
  const std::vector<Goal>& goals(State state) const { return *states_[state.index()].goals; }
  /// The states built so far.
  std::size_t size() const { return states_.size(); }

private:
  using Goals = std::vector<Goal>;
  struct GoalsHash {
    std::size_t operator()(const Goals& goals) const { return hash_goals(goals); }
  };
  struct Entry {
    const Goals* goals;
    std::optional<Action> move;
  };

  State intern(Goals goals);
  void add_edges(Action& move, const Goals& goals);
  void add_outcomes(Action& move, const Goals& goals);
  bool derive(Goal& goal, std::uint32_t obligation, Symbol symbol, bool is_thunk) const;
  Goals resumed(Goals goals) const;

  RuleBook& book_;
  const OrderSensitivity& sensitivity_;
  std::unordered_map<Goals, State, GoalsHash> ids_;
  std::deque<Entry> states_;
  std::unordered_map<Symbol, State> initial_;
};

}  // namespace setjit::automaton
