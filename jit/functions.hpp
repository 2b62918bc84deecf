// The functions that a rule set compiles to, as data. Lowering one names others; each is compiled
// when something that can reach it first runs.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "automaton/set_automaton.hpp"
#include "runtime/region.hpp"
#include "runtime/registers.hpp"

namespace setjit::jit {

using automaton::State;
using automaton::TermId;
using runtime::FunctionId;
using runtime::Symbol;

/// How far the automaton's states take a call.
enum class Mode : std::uint8_t {
  force,      ///< Until its root has settled. Returns the result.
  step,       ///< Until a step that an outer goal can see. Overwrites the node; returns the step's
              ///< depth.
  speculate,  ///< As far as it goes with no argument rewritten. Returns the result or a pending
              ///< node.
};

struct FunctionInfo {
  enum class Kind : std::uint8_t {
    match,     ///< States of `symbol`'s automaton, from `state` on, or from its start.
    thunk,     ///< Settles a node that stands for `term`, whose fields are the parameters.
    known,     ///< Settles the node of any constant that is in `Plan::known_results`.
    prepared,  ///< Settles `term`.
    climb,     ///< Settles `term` so many times, each time around the result before.
    force,     ///< Settles any term.
    follow,    ///< Goes to the end of a chain of indirections.
    advance,   ///< Takes any term as far as `Mode::step` does.
  };

  Kind kind = Kind::match;
  Mode mode = Mode::force;
  Symbol symbol;
  State state;
  std::optional<std::uint32_t> group;  ///< Of the edges of `state`, where it has very many.
  /// For a `match`, if set: the part of the call that is known here, and so is never built.
  TermId term;
  std::vector<TermId> parameters;  ///< Variables.
  std::vector<TermId> rising;      ///< For a `climb`: the parameters that gain a layer each time.

  /// How many words it is called with.
  std::size_t arity() const { return kind == Kind::thunk ? 1 : parameters.size(); }
  friend auto operator<=>(const FunctionInfo&, const FunctionInfo&) = default;
};

/// All units, and the table of their code.
///
/// With n symbols, unit i < n settles a pending node of symbol i, and unit n + i steps it, so a
/// node's head finds its code.
class Functions {
public:
  explicit Functions(std::uint32_t symbol_count);

  FunctionId intern(const FunctionInfo& info);
  /// For a unit that `intern` gave.
  const FunctionInfo& operator[](FunctionId unit) const {
    return *infos_[unit.index() - first_interned()];
  }
  std::uint32_t first_interned() const { return 2 * symbol_count_; }

  /// Any thread may read these.
  runtime::CodeEntry* table() const { return table_.at<runtime::CodeEntry>(); }
  bool has_code(FunctionId unit) const;
  bool is_optimised(FunctionId unit) const {
    return optimised_.at<std::atomic<bool>>()[unit.index()];
  }

  void install(FunctionId unit, const void* code, bool optimised);

private:
  std::uint32_t symbol_count_;
  std::map<FunctionInfo, FunctionId> ids_;
  std::vector<const FunctionInfo*> infos_;
  runtime::Region table_;
  runtime::Region optimised_;
};

}  // namespace setjit::jit
