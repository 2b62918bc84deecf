// The processes that the tests of the library and of the program explore.
#pragma once

#include <string>

#include "support/environment.hpp"

namespace setjit::test {

inline std::string dining_file() { return source_path("docs/examples/dining.mcrl2"); }

/// From 0 up to 3, where it is stuck, with a way back from 2.
inline constexpr const char* counter_process =
    "act up: Nat; reset;\n"
    "proc P(n: Nat, tag: Bool) = (n < 3) -> up(n) . P(n = n + 1) + (n == 2) -> reset . P(0, tag);\n"
    "init P(0, true);\n";

/// Infinitely many states, each with new values, in levels that grow.
inline constexpr const char* endless_process =
    "act a; proc P(l: List(Bool)) = sum b: Bool . a . P(b |> l); init P([]);\n";

}  // namespace setjit::test
