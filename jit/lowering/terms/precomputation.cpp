#include "jit/lowering/terms/precomputation.hpp"

#include <algorithm>
#include <chrono>

namespace setjit::jit {
namespace {

/// 16 KiB, half of a common first-level cache.
constexpr std::size_t most_entries = 1024;
/// Past this, working a table out would delay the start more than compiling its symbol does.
constexpr std::size_t most_steps = 8 * most_entries;

template <class Work>
auto timed(runtime::Seconds& total, Work work) {
  const auto start = std::chrono::steady_clock::now();
  auto result = work();
  total += std::chrono::steady_clock::now() - start;
  return result;
}

}  // namespace

TermId Precomputation::evaluate(automaton::PartialEvaluator& evaluator, TermId term,
                                bool is_needed) {
  if (!tuning_.partial_evaluation) return term;
  return timed(time_, [&] { return evaluator.evaluate(term, is_needed); });
}

// A profile must know which rules fired, and a precomputed result only knows how many.
const Table* Precomputation::table(Symbol symbol) {
  const auto [entry, added] = tables_.try_emplace(symbol);
  if (added && tuning_.tables && !tuning_.profile) {
    entry->second = timed(time_, [&] { return tabulate(symbol); });
  }
  return entry->second ? &*entry->second : nullptr;
}

bool Precomputation::find_result(Symbol symbol) {
  if (symbol.index() >= known_results_.size() || book_.signature()[symbol].arity() != 0 ||
      tuning_.profile) {
    return false;
  }
  KnownResult& known = known_results_[symbol.index()];
  if (known.result != runtime::no_answer) return true;
  automaton::PartialEvaluator own = evaluator();
  const TermId result = evaluate(own, book_.pool().apply(symbol), true);
  if (!constants_.contains(result)) return false;
  known = {constants_.word(result), static_cast<std::uint32_t>(own.take_steps().size())};
  return true;
}

std::optional<std::vector<Table::Axis>> Precomputation::find_axes(Symbol symbol) const {
  std::vector<std::uint32_t> lowest(book_.signature()[symbol].arity(), UINT32_MAX);
  std::vector<std::uint32_t> highest(lowest.size(), 0);
  for (const RuleId rule : book_.rules_of(symbol)) {
    const automaton::Pattern& pattern = book_[rule].pattern;
    for (std::uint32_t i = 1; i < pattern.size(); ++i) {
      const Symbol wanted = pattern[i].symbol;
      if (book_.signature()[wanted].arity() != 0 || book_.signature()[wanted].literal ||
          book_.is_defined(wanted)) {
        return std::nullopt;
      }
      const std::uint32_t argument = book_.positions().last_index(pattern[i].position);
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

KnownResult Precomputation::work_out(Symbol symbol, const std::vector<Symbol>& constants) {
  std::vector<TermId> arguments;
  for (const Symbol constant : constants) {
    const runtime::SymbolInfo& info = book_.signature()[constant];
    if (info.arity() != 0 || info.literal || book_.is_defined(constant)) return {};
    arguments.push_back(book_.pool().apply(constant));
  }
  automaton::PartialEvaluator own = evaluator();
  const TermId result = own.evaluate_root(book_.pool().apply(symbol, arguments));
  const auto steps = static_cast<std::uint32_t>(own.take_steps().size());
  // A second step may drop an argument that the innermost strategy has to rewrite.
  const bool is_known =
      constants_.contains(result) && (steps == 1 || !book_.order().rewrites_arguments_first());
  return {is_known ? constants_.word(result) : runtime::no_answer, steps};
}

std::optional<Table> Precomputation::tabulate(Symbol symbol) {
  const runtime::SymbolInfo& info = book_.signature()[symbol];
  if (info.arity() < 2 || book_.is_wide(symbol) || info.builtin != nullptr) {
    return std::nullopt;
  }
  const auto axes = find_axes(symbol);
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
    const KnownResult& found = table.entries.emplace_back(work_out(symbol, constants));
    known += found.result != runtime::no_answer ? 1 : 0;
    steps += found.steps;
    if (steps > most_steps) return std::nullopt;
  }
  table.is_full = known == size;
  // A table that is tiny, or mostly empty, only adds its test to the switches.
  return known >= 4 && 2 * known >= size ? std::optional(table) : std::nullopt;
}

}  // namespace setjit::jit
