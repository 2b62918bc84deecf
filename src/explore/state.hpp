// A process's state is the search's: a value in the slot of each parameter.
#pragma once

#include "search/successor_function.hpp"

namespace setjit::explore {

using search::Change;
using search::Label;
using search::Slot;
using search::Successors;
using search::Value;

}  // namespace setjit::explore
