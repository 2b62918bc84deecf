#pragma once

#include <memory>

#include <setjit/matcher.hpp>

#include "automaton/paper/matching.hpp"
#include "library/interpreters.hpp"

namespace setjit::detail {

/// The insides of a `Matcher`.
class MatcherParts {
public:
  MatcherParts(std::shared_ptr<Rewriter> owner, const MatchOptions& chosen);

  std::shared_ptr<Rewriter> rewriter;
  MatchOptions options;
  paper::MatchAutomaton automaton;
  std::unique_ptr<paper::MatchCode> code;  ///< Null where it is interpreted.
  paper::Matching::Inspections inspections;
};

inline paper::Relation as_relation(Dependency dependency) {
  return dependency == Dependency::direct ? paper::Relation::direct
                                          : paper::Relation::outermost_preserving;
}

inline Position as_position(paper::Path path) {
  for (std::uint32_t& index : path) ++index;
  return path;
}

}  // namespace setjit::detail
