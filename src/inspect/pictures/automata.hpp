// The automata of a rule set, in Graphviz's language.
#pragma once

#include <cstddef>
#include <set>
#include <string>

#include <setjit/setjit.hpp>

namespace setjit::inspect {

struct PictureOptions {
  std::set<std::string> symbols;  ///< Whose rules to draw; with none, all.
  std::size_t most_states = 200;
};

/// The automaton that the engine's native code follows, with the names that its IR has.
std::string draw_rewriting(const Engine& engine, const PictureOptions& options);
/// The paper's automaton in full.
std::string draw_matching(const Trs& trs, Dependency dependency, const PictureOptions& options);

}  // namespace setjit::inspect
