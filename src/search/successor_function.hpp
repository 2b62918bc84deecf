// All that the search knows of a model: a state is a vector of values, and a function gives the
// transitions that leave it. Values and labels are handles, equal just where what they stand for
// is.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/term/id.hpp"

namespace setjit::search {

using Value = runtime::Id<struct ValueKind>;
using Label = runtime::Id<struct LabelKind>;
/// A place in the state vector.
using Slot = runtime::Id<struct SlotKind>;

struct Change {
  Slot slot;
  Value value;
};

/// The transitions from one state. The same one may be listed more than once.
struct Successors {
  struct Transition {
    Label label;
    std::uint32_t change_count;
  };

  std::vector<Transition> transitions;
  /// How each target differs from the source: one transition after another, in the order of slots.
  std::vector<Change> changes;
  /// The work of finding them, where that is bounded. It depends on the state alone.
  std::uint64_t steps = 0;
};

/// Each thread of a search has its own, and all of them give the same handles.
class SuccessorFunction {
public:
  virtual ~SuccessorFunction() = default;

  /// Overwrites `into`. The order of the transitions depends on the state alone.
  virtual void successors(std::span<const Value> state, Successors& into) = 0;
};

}  // namespace setjit::search
