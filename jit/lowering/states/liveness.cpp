#include "jit/lowering/states/liveness.hpp"

#include <set>

#include <tsl/robin_set.h>

namespace setjit::jit {

using automaton::Goal;
using automaton::Pattern;

std::vector<TermId> Liveness::live_in(State state, Symbol symbol, Mode mode) const {
  const std::vector<TermId> arguments = variables_.arguments_of(symbol);
  std::set<TermId> live(arguments.begin(), arguments.end());
  if (mode == Mode::step) live.insert({variables_.node(), variables_.visible_depth()});
  if (mode == Mode::speculate && calls_.fuel(symbol) != 0) {
    live.insert(variables_.fuel());
  }

  // Thousands of goals may ask for the same few positions.
  tsl::robin_set<Position> kept;
  tsl::robin_set<Position> boxes;
  for (const Goal& goal : automaton_.goals(state)) {
    const automaton::PlacedRule& rule = book_[goal.rule()];
    const Pattern& pattern = rule.pattern;
    const automaton::ObligationSet& opened = goal->blocker ? goal->met : goal->seen;
    const auto keep = [&](Position position, std::uint32_t parent) {
      if (!opened.contains(parent)) return;
      if (book_.is_wide(pattern[parent].symbol)) {
        if (boxes.insert(pattern[parent].position).second)
          live.insert(variables_.box_at(pattern[parent].position));
      } else if (kept.insert(position).second) {
        live.insert(book_.variable_at(position));
      }
    };

    for (const automaton::ObligationSet* done : {&goal->met, &opened}) {
      for (std::uint32_t i = done->next_missing(0); i < pattern.size();) {
        keep(pattern[i].position, pattern[i].parent);
        // Under a wide symbol, open siblings all ask for the same box.
        const Pattern::Obligation& parent = pattern[pattern[i].parent];
        const bool is_boxed = book_.is_wide(parent.symbol);
        i = done->next_missing(is_boxed ? done->next_start(pattern[i].end - 1, parent.end)
                                        : pattern[i].end);
      }
    }
    for (const auto& [position, parent] : rule.reads) keep(position, parent);
    for (const TermId term : goal->carried) live.insert(variables_.carried(term));
  }
  for (const auto& [position, head] : automaton_[state].lookahead) {
    live.insert(book_.variable_at(position));
    for (std::uint32_t i = 0; head.symbol && i < book_.signature()[head.symbol].arity(); ++i) {
      live.insert(book_.variable_at(book_.positions().child(position, i)));
    }
  }
  return {live.begin(), live.end()};
}

}  // namespace setjit::jit
