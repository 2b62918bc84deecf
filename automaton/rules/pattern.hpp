#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "automaton/rules/position.hpp"
#include "automaton/rules/term_pool.hpp"

namespace setjit::automaton {

/// A left-hand side as the automaton reads it: the symbols that it demands, in reading order.
class Pattern {
public:
  /// The paper's match obligation: a subpattern at a position.
  struct Obligation {
    Position position;
    TermId term;
    Symbol symbol;
    std::uint32_t parent;  ///< The root is its own parent.
    std::uint32_t end;     ///< The obligations inside this one follow it, up to here.
    std::uint32_t height;  ///< How far below it the deepest of those lies.
  };
  struct Occurrence {
    Position position;
    TermId variable;
    std::uint32_t parent;
  };

  Pattern(const TermPool& pool, TermId lhs, Positions& positions);

  /// The first is the root.
  const std::vector<Obligation>& obligations() const { return obligations_; }
  const Obligation& operator[](std::uint32_t index) const { return obligations_[index]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(obligations_.size()); }
  const std::vector<Occurrence>& variables() const { return variables_; }

  /// The index of the obligation at a position.
  std::optional<std::uint32_t> find(Position position) const;

private:
  std::vector<Obligation> obligations_;
  std::vector<Occurrence> variables_;
  std::vector<std::pair<Position, std::uint32_t>> by_position_;
};

}  // namespace setjit::automaton
