#include "jit/lowering/table.hpp"

#include <algorithm>

#include "jit/plan.hpp"

namespace setjit::jit {
namespace {

/// 16 KiB, half of a common first-level cache.
constexpr std::size_t most_entries = 1024;
constexpr std::size_t most_steps = 8 * most_entries;

std::optional<std::vector<Table::Axis>> find_axes(Plan& plan, Symbol symbol) {
  std::vector<std::uint32_t> lowest(plan.info(symbol).arity(), UINT32_MAX);
  std::vector<std::uint32_t> highest(lowest.size(), 0);
  for (const RuleId rule : plan.book.rules_of(symbol)) {
    const automaton::Pattern& pattern = plan.book[rule].pattern;
    for (std::uint32_t i = 1; i < pattern.size(); ++i) {
      const Symbol wanted = pattern[i].symbol;
      if (plan.info(wanted).arity() != 0 || plan.info(wanted).numeral ||
          plan.book.is_defined(wanted)) {
        return std::nullopt;
      }
      const std::uint32_t argument = plan.book.positions().last_index(pattern[i].position);
      lowest[argument] = std::min(lowest[argument], wanted.index());
      highest[argument] = std::max(highest[argument], wanted.index());
    }
  }
  std::vector<Table::Axis> axes;
  for (std::size_t i = 0, size = 1; i < lowest.size(); ++i) {
    if (lowest[i] > highest[i]) return std::nullopt;
    size *= axes.emplace_back(Table::Axis{lowest[i], highest[i] - lowest[i] + 1}).count;
    if (size > most_entries) return std::nullopt;
  }
  return axes;
}

KnownResult work_out(Plan& plan, Symbol symbol, const std::vector<Symbol>& constants) {
  std::vector<TermId> arguments;
  for (const Symbol constant : constants) {
    const runtime::SymbolInfo& info = plan.info(constant);
    if (info.arity() != 0 || info.numeral || plan.book.is_defined(constant)) return {};
    arguments.push_back(plan.pool().apply(constant));
  }
  automaton::PartialEvaluator evaluator(plan.book, plan.sensitivity, plan.automaton);
  const TermId result = evaluator.evaluate_root(plan.pool().apply(symbol, arguments));
  const std::uint32_t steps = evaluator.take_steps();
  // A second step may drop an argument that the innermost strategy has to rewrite.
  const bool is_known = plan.constants.contains(result) && (steps == 1 || !plan.language.innermost);
  return {is_known ? plan.constants.word(result) : runtime::no_answer, steps};
}

}  // namespace

std::optional<Table> tabulate(Plan& plan, Symbol symbol) {
  const runtime::SymbolInfo& info = plan.info(symbol);
  if (info.arity() < 2 || plan.is_wide(symbol) || info.builtin != nullptr) {
    return std::nullopt;
  }
  const auto axes = find_axes(plan, symbol);
  if (!axes) return std::nullopt;

  Table table{.axes = *axes};
  std::size_t size = 1;
  for (const Table::Axis& axis : table.axes) size *= axis.count;
  std::vector<Symbol> constants(table.axes.size());
  std::size_t known = 0;
  for (std::size_t entry = 0, steps = 0; entry < size; ++entry) {
    for (std::size_t i = constants.size(), rest = entry; i-- > 0; rest /= table.axes[i].count) {
      constants[i] = Symbol{table.axes[i].first + rest % table.axes[i].count};
    }
    const KnownResult& found = table.entries.emplace_back(work_out(plan, symbol, constants));
    known += found.result != runtime::no_answer ? 1 : 0;
    steps += found.steps;
    if (steps > most_steps) return std::nullopt;
  }
  table.is_full = known == size;
  return known >= 4 && 2 * known >= size ? std::optional(table) : std::nullopt;
}

}  // namespace setjit::jit
