#pragma once

#include <memory>

#include <setjit/matcher.hpp>

#include "automaton/interpreters/matching.hpp"
#include "library/interpreters.hpp"

namespace setjit::detail {

/// The insides of a `Matcher`.
class MatcherParts {
public:
  MatcherParts(std::shared_ptr<Rewriter> owner, const MatchOptions& chosen);

  std::shared_ptr<Rewriter> rewriter;
  MatchOptions options;
  automaton::MatchAutomaton automaton;
  std::unique_ptr<interpreters::MatchCode> code;  ///< Null where it is interpreted.
  interpreters::Matching::Inspections inspections;
};

inline automaton::Relation as_relation(Dependency dependency) {
  return dependency == Dependency::direct ? automaton::Relation::direct
                                          : automaton::Relation::outermost_preserving;
}

inline Position as_position(interpreters::Path path) {
  for (std::uint32_t& index : path) ++index;
  return path;
}

}  // namespace setjit::detail
