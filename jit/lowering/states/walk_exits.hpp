// The native functions for which a walk through the table leaves; see table_walk.hpp.
//
// Compiling a function costs as much as thousands of walks, so states share these as far as they
// can. What a state does is written over numbered holes in place of its variables, and all states
// of one such *shape* call the code of the first. A right-hand side without calls is built by the
// walk, and is then a hole too. So one function serves all rules like these:
//
//   int(sin(X), V) -> a(X) if free(X, V) = yes
//   int(pow(X, Y), V) -> b(Y, X) if free(Y, V) = yes
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "jit/lowering/emission/constants.hpp"
#include "jit/lowering/states/liveness.hpp"

namespace setjit::jit {

struct WalkExit {
  enum class Kind : std::uint8_t {
    wait,       ///< For `FunctionInfo::Kind::wait`, whose last parameters are `arguments`.
    excursion,  ///< It takes a bookmark, `result`, and then `arguments`.
    own_code,   ///< It takes `arguments`, and does not come back.
  };
  /// A subterm of a right-hand side: a variable, a constant word, or a node over earlier parts.
  struct Part {
    TermId variable;
    runtime::Word constant = 0;
    Symbol symbol;
    std::vector<std::uint32_t> fields;
  };

  Kind kind = Kind::own_code;
  FunctionId function;
  bool may_come_back = false;  ///< Otherwise its bookmark is never read.
  std::vector<Part> result;    ///< The root is last. Empty where the function builds it.
  std::vector<TermId> arguments;
};

class WalkExits {
public:
  WalkExits(RuleBook& book, automaton::RewriteAutomaton& automaton, CallPolicy& calls,
            Functions& functions, Constants& constants)
      : book_(book),
        automaton_(automaton),
        calls_(calls),
        functions_(functions),
        constants_(constants) {}

  /// `may_bookmark` is false where the walk cannot be taken up again.
  WalkExit from(State state, Symbol symbol, Mode mode, bool may_bookmark);

private:
  using Action = automaton::Action;

  struct Shape {
    std::vector<TermId> terms;          ///< Over holes.
    std::vector<std::int64_t> details;  ///< All else that the code depends on.

    friend auto operator<=>(const Shape&, const Shape&) = default;
  };

  bool can_share(const Action& action) const;
  Shape shape_of(const Action& action, bool has_result);
  std::vector<WalkExit::Part> parts_of(TermId rhs);
  WalkExit excursion(State state, Symbol symbol, Mode mode);
  WalkExit own_code(State state, Symbol symbol, Mode mode);

  RuleBook& book_;
  automaton::RewriteAutomaton& automaton_;
  CallPolicy& calls_;
  Functions& functions_;
  Constants& constants_;
  Variables variables_{book_};
  Liveness liveness_{book_, automaton_, calls_};
  std::map<Shape, FunctionId> shared_;
};

}  // namespace setjit::jit
