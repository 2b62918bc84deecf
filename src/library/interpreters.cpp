#include "library/interpreters.hpp"

#include <vector>

#include "automaton/interpreters/sabre.hpp"
#include "library/loading.hpp"

namespace setjit::detail {

Interpreters::Interpreters(Store& store, const runtime::Language& language, const Options& options)
    : rules_(store.specification().syntax->runnable(store.specification().rules, options)),
      order_(order_of(options.strategy)),
      terms_(rules_.signature, language, store.table()),
      instances_(rules_, terms_) {}

Word Interpreters::sabre(Word term, interpreters::Budget& budget,
                         const interpreters::Observer& observer) {
  if (!sabre_automaton_ || sabre_automaton_->has_outgrown(budget.most_bytes())) {
    std::vector<automaton::RuleId> all;
    while (all.size() < rules_.rules.size()) all.emplace_back(all.size());
    sabre_automaton_.emplace(rules_, all, automaton::Relation::outermost_preserving, true);
  }
  return interpreters::Sabre(*sabre_automaton_, instances_, terms_, budget, observer)
      .normalize(term);
}

Word Interpreters::trace(Word term, interpreters::Budget& budget,
                         const interpreters::Observer& observer) {
  if (!traced_rules_) traced_rules_.emplace(rules_, order_);
  return interpreters::Tracer(*traced_rules_, terms_, budget, observer).normalize(term);
}

}  // namespace setjit::detail
