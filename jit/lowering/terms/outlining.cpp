#include "jit/lowering/terms/outlining.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "jit/lowering/terms/sharing.hpp"

namespace setjit::jit {
namespace {

class Outliner {
public:
  Outliner(RuleBook& book, Constants& constants, std::span<const TermId> roots,
           std::uint32_t smallest_part)
      : pool_(book.pool()),
        smallest_part_(smallest_part),
        variables_(book),
        sharing_(pool_, constants, roots) {}

  /// Its arguments must have been visited.
  void visit(TermId term, bool may_cut) {
    std::vector<TermId> arguments;
    std::uint32_t wanted_size = smallest_part_;
    for (const TermId argument : pool_.arguments(term)) {
      arguments.push_back(visited_.at(argument).term);
      wanted_size = std::max(wanted_size, visited_.at(argument).wanted_size);
    }
    TermId result = pool_.with_arguments(term, arguments);
    sharing_.replace(term, result);
    if (const std::uint32_t size = sharing_.own_size(result); may_cut && size >= wanted_size) {
      const TermId abbreviation = cut(result);
      // Trying again only at twice the size keeps all the tries together linear.
      wanted_size = abbreviation ? smallest_part_ : 2 * size;
      if (abbreviation) result = abbreviation;
    }
    visited_[term] = {result, wanted_size};
  }
  TermId result_of(TermId term) const { return visited_.at(term).term; }

private:
  struct Visited {
    TermId term;
    std::uint32_t wanted_size;  ///< Of the next part that holds it.
  };

  /// None where the part would capture too many values.
  TermId cut(TermId part) {
    const std::vector<TermId> captured =
        sharing_.captured_by({&part, 1}, [](TermId) { return false; });
    if (captured.size() > most_captured) return {};
    std::unordered_map<TermId, TermId> holes;
    for (std::size_t i = 0; i < captured.size(); ++i) holes[captured[i]] = variables_.hole(i);
    const TermId abbreviation = pool_.abbreviation(pool_.copy(pool_, part, holes), captured);
    sharing_.abbreviate(part, abbreviation);
    return abbreviation;
  }

  automaton::TermPool& pool_;
  std::uint32_t smallest_part_;
  Variables variables_;
  Sharing sharing_;
  tsl::robin_map<TermId, Visited> visited_;
};

}  // namespace

void outline(RuleBook& book, Constants& constants, const Tuning& tuning, std::span<TermId> roots) {
  const std::vector<TermId> terms = book.pool().subterms(roots);
  if (terms.size() <= tuning.largest_whole_term()) return;
  const tsl::robin_set<TermId> is_root(roots.begin(), roots.end());
  Outliner outliner(book, constants, roots, tuning.nodes_per_part);
  for (const TermId term : terms) outliner.visit(term, !is_root.contains(term));
  for (TermId& root : roots) root = outliner.result_of(root);
}

}  // namespace setjit::jit
