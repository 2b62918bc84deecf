// Which subterms of a rule are shared. A shared subterm is rewritten once, so code that stands for
// a part of the rule must be handed its value, unless all its uses lie in that part.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <llvm/ADT/STLFunctionalExtras.h>
#include <tsl/robin_map.h>

#include "jit/lowering/emission/constants.hpp"
#include "jit/lowering/emission/variables.hpp"

namespace setjit::jit {

/// With more values than this, a function for a part of a rule saves little over that part's nodes.
inline constexpr std::size_t most_captured = 24;

class Sharing {
public:
  Sharing(const automaton::TermPool& pool, Constants& constants, std::span<const TermId> roots);

  /// By a parent, or as a root.
  std::uint32_t uses(TermId term) const { return facts_.at(term).uses; }
  /// The applications in a term that are not inside a constant, or inside a shared subterm.
  std::uint32_t own_size(TermId term) const { return facts_.at(term).own_size; }
  /// The values from which some terms can be rebuilt elsewhere: the variables, what `has_value`,
  /// and what they share with anything outside them.
  std::vector<TermId> captured_by(std::span<const TermId> roots,
                                  llvm::function_ref<bool(TermId)> has_value) const;

  /// Notes that `replacement` takes the place of `term`, and has arguments that are known here.
  void replace(TermId term, TermId replacement);
  /// The same for an abbreviation of `term`, whose arguments are what that has captured.
  void abbreviate(TermId term, TermId abbreviation);

private:
  struct Facts {
    std::uint32_t uses = 0;
    std::uint32_t own_size = 0;
  };
  /// How often a subterm is used inside some terms, in the order in which they are first found.
  using InnerUses = std::vector<std::pair<TermId, std::uint32_t>>;

  InnerUses frontier_of(std::span<const TermId> roots,
                        llvm::function_ref<bool(TermId)> has_value) const;
  void measure(TermId term);

  const automaton::TermPool* pool_;
  Constants* constants_;
  tsl::robin_map<TermId, Facts> facts_;
};

}  // namespace setjit::jit
