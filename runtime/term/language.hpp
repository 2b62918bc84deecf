#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/memory/growing_array.hpp"
#include "runtime/term/evaluation_order.hpp"
#include "runtime/term/signature.hpp"
#include "runtime/term/term_table.hpp"

namespace setjit::runtime {

/// What the runtime knows of a rule set.
struct Language {
  const Signature* signature = nullptr;
  /// By symbol: it has rules or a built-in. It grows with the signature.
  GrowingArray<std::uint8_t> defined;
  IteratedSymbols iterated;
  EvaluationOrder order = EvaluationOrder::outermost();
  /// By symbol, for those that were there at load: as `automaton::is_choice`. Only where arguments
  /// are rewritten first.
  std::vector<bool> choices;
  /// A condition may fail on arguments as they stand and hold on their normal forms, so a result
  /// is normal only once rewriting it again leaves it as it is.
  bool rechecks_results = false;
  bool compares_after_each_step = false;  ///< As in `automaton::OrderSensitivity`.

  bool is_choice(std::uint32_t head) const { return head < choices.size() && choices[head]; }
  /// Whether a reader made the symbol up. Its rules may rely on laziness, as a stream of cases
  /// does.
  bool is_by_need(std::uint32_t head) const {
    return head < signature->symbol_count() && (*signature)[Symbol{head}].internal &&
           (*signature)[Symbol{head}].builtin == nullptr;
  }
  /// Whether this argument is in normal form before a call is made, needed or not.
  bool is_eager(std::uint32_t head, std::size_t argument) const {
    return order.rewrites_arguments_first() &&
           (is_choice(head) ? argument == 0 : !is_by_need(head));
  }
  /// False where it is not known.
  bool is_normal(Word interned) const {
    if (has_node(interned)) return TermTable::is_normal(interned);
    return is_small(interned) || !defined[(interned & ~power_mask) >> tag_bits];
  }
  /// The interned term of a symbol that is no literal, over interned arguments.
  Word apply(TermTable& table, Symbol symbol, std::span<const Word> arguments) const {
    if (arguments.empty()) return constant(symbol);
    const bool normal = !defined[symbol.index()] &&
                        std::ranges::all_of(arguments, [&](Word part) { return is_normal(part); });
    const Word power = iterated.power_of(symbol);
    return power != 0 ? table.wrap(arguments[0], 1, normal, mark_of(power))
                      : table.node(symbol.index(), arguments, normal);
  }
};

}  // namespace setjit::runtime
