// The functions that a rule set compiles to, as data. Lowering one names others, and each of those
// can then be lowered on its own, whenever something that calls it first runs.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "automaton/construction/set_automaton.hpp"
#include "jit/backend/code_table.hpp"
#include "jit/lowering/emission/variables.hpp"

namespace setjit::jit {

using automaton::State;

/// How far the automaton's states take a call.
enum class Mode : std::uint8_t {
  force,  ///< Until it is root-stable. Returns the result.
  /// Until a step that an outer goal can see. Overwrites the thunk, and returns the step's depth.
  step,
  /// As far as it goes without forcing an argument. Returns the result, or else a thunk.
  speculate,
};

struct FunctionInfo {
  enum class Kind : std::uint8_t {
    match,     ///< States of `symbol`'s automaton, from `state` on, or from its start.
    thunk,     ///< Forces a thunk that stands for `term`, and whose fields are the parameters.
    resume,    ///< Forces a thunk of `symbol` that an outer goal has left in the lifted `state`.
    choice,    ///< Forces `term`, a choice whose first argument is the first parameter.
    known,     ///< Forces the thunk of any constant whose result was found at compile time.
    prepared,  ///< Forces `term`.
    body,      ///< Does a `thunk`'s work on the values that it would hold.
    build,     ///< Builds `term`, a part of one that is too large for one function.
    unwind,    ///< Forces `term` so many times, each time around the result before.
    force,     ///< Forces any term.
    follow,    ///< Goes to the end of a chain of indirections.
    advance,   ///< Takes any term as far as `Mode::step` does.
    offer,     ///< Makes an attempt at a site's thunk, or gives it back.
    wait,      ///< Rewrites a thunk for a walk through the table; see states/table_walk.hpp.
    walk,      ///< Takes up such a walk again. It never has code.
  };
  /// Which states a `match` holds.
  enum class Extent : std::uint8_t {
    budget,     ///< As many as fit.
    one_state,  ///< Only `state`.
    /// What `state` does, for any state of that shape. Then it goes back to the walk whose bookmark
    /// is its first parameter; see states/walk_exits.hpp.
    excursion,
  };

  Kind kind = Kind::match;
  Mode mode = Mode::force;
  Symbol symbol;
  State state;
  std::optional<std::uint32_t> group;  ///< Of the edges of `state`, where it has very many.
  Extent extent = Extent::budget;
  TermId result;  ///< For an excursion, if set: the parameter that has the right-hand side.
  /// For a `match`, if set: the part of the call that is known here, and so is never built.
  TermId term;
  std::vector<TermId> parameters;  ///< Variables.
  /// For an `unwind`: the parameters whose exponent grows, each under its iterated symbol.
  std::vector<TermId> rising;
  /// Set for a *filling* function, which builds a list in a loop. It takes two more words, the
  /// first and the last node so far. It stores its result in this field of the last, and returns
  /// the first.
  std::optional<std::uint32_t> hole;

  /// How many words it is called with.
  std::size_t arity() const {
    return kind == Kind::thunk || kind == Kind::resume ? 1 : parameters.size() + (hole ? 2 : 0);
  }
  friend auto operator<=>(const FunctionInfo&, const FunctionInfo&) = default;
};

class Functions {
public:
  Functions(RuleBook& book, CodeTable& table) : book_(book), variables_(book), table_(table) {}

  FunctionId intern(const FunctionInfo& info);
  /// The function that starts a symbol's automaton. One that `takes_fuel` has a parameter for it.
  FunctionId entry(Symbol symbol, Mode mode, bool takes_fuel = false);
  /// `Kind::known`, or one of those from `force` on.
  FunctionId helper(FunctionInfo::Kind kind);

  /// The site at which a function builds `call`. The functions of one symbol share their sites.
  runtime::Site site(const FunctionInfo& function, TermId call);

  FunctionId filling(FunctionId function, std::uint32_t hole);

  FunctionInfo describe(FunctionId function) const;
  std::string name(FunctionId function) const;

private:
  RuleBook& book_;
  Variables variables_;
  CodeTable& table_;
  std::map<FunctionInfo, FunctionId> ids_;
  std::vector<const FunctionInfo*> infos_;
  std::map<std::pair<Symbol, TermId>, runtime::Site> sites_;
};

}  // namespace setjit::jit
