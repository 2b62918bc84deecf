// Small random linear processes, each both as mCRL2 text and as C++ functions on integers, and a
// naive explorer for the latter. It shares no code with the engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <tuple>

namespace setjit::test {

/// States are written as their values with `, ` between them.
struct NaiveStateSpace {
  using Transition = std::tuple<std::string, std::string, std::string>;  ///< Source, label, target.

  std::string initial;
  std::map<std::string, std::size_t> distances;  ///< From the initial state, for each state.
  std::set<Transition> transitions;
  std::set<std::string> deadlocks;
};

struct RandomProcess {
  std::string text;
  NaiveStateSpace space;
};

RandomProcess random_process(std::uint64_t seed);

}  // namespace setjit::test
