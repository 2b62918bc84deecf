#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/growing_array.hpp"
#include "runtime/signature.hpp"
#include "runtime/term_table.hpp"

namespace setjit::runtime {

/// What the runtime knows of a rule set.
struct Language {
  const Signature* signature = nullptr;
  /// By symbol: it has rules or a built-in. It grows with the signature.
  GrowingArray<std::uint8_t> defined;
  Symbol iterated;  ///< The constructor that runs count, if any.
  bool innermost = false;
  /// By symbol, for those that were there at load: as `automaton::is_choice`. Only under
  /// `innermost`.
  std::vector<bool> choices;
  /// A condition may fail on arguments as they stand and hold on their normal forms, so a result
  /// is normal only once rewriting it again leaves it as it is.
  bool rechecks_results = false;
  bool compares_stepwise = false;  ///< As in `automaton::OrderSensitivity`.

  bool is_choice(std::uint32_t head) const { return head < choices.size() && choices[head]; }
  /// False where it is not known.
  bool is_normal(Word interned) const {
    if (has_node(interned)) return TermTable::is_normal(interned);
    return is_small(interned) || !defined[(interned & ~exponent_mask) >> tag_bits];
  }
  /// The interned term of a symbol that is no numeral, over interned arguments.
  Word apply(TermTable& table, Symbol symbol, std::span<const Word> arguments) const {
    if (arguments.empty()) return constant(symbol);
    const bool normal = !defined[symbol.index()] &&
                        std::ranges::all_of(arguments, [&](Word part) { return is_normal(part); });
    return symbol == iterated ? table.wrap(arguments[0], 1, normal)
                              : table.node(symbol.index(), arguments, normal);
  }
};

}  // namespace setjit::runtime
