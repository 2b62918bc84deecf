// The parts of a `Rewriter` that run the interpreters of automaton/interpreters.

#include <unordered_map>
#include <utility>

#include "library/interpreters.hpp"
#include "library/loading.hpp"
#include "library/rewriter.hpp"

namespace setjit::detail {

void Rewriter::interpret(bool is_reentrant, const Interpretation& run) {
  tidy();
  try {
    if (!interpreters_ || interpreters_->is_behind(*store_))
      interpreters_ = std::make_shared<Interpreters>(*store_, program_->language(), *options_);
    interpreters::Budget budget(machine_.bounds(), interpreted_, is_reentrant ? nullptr : report_);
    if (profile_layout_) budget.profile(*profile_layout_, profile_counts_.data());
    is_interpreting_ = !is_reentrant;
    run(*interpreters_, budget);
    machine_.warnings().merge(interpreters_->terms().warnings());
    is_interpreting_ = false;
    interpreted_.bytes = 0;
  } catch (...) {
    is_interpreting_ = false;
    interpreted_.bytes = 0;
    rethrow();
  }
}

Term Rewriter::trace(const Term& term, const interpreters::Observer& observer) {
  Word word = own(term);
  interpret(false, [&](Interpreters& interpreters, interpreters::Budget& budget) {
    word = strategy_ == Strategy::sabre ? interpreters.sabre(word, budget, observer)
                                        : interpreters.trace(word, budget, observer);
  });
  return store_->term(word);
}

Term Rewriter::instantiate(const Template& prepared, std::span<const Word> values) {
  const automaton::TermPool& pool = prepared.pool;
  std::unordered_map<automaton::TermId, Word> words;
  for (std::size_t i = 0; i < values.size(); ++i) words[prepared.variables[i]] = values[i];
  std::vector<Word> arguments;
  for (const automaton::TermId part : pool.subterms(prepared.term)) {
    if (pool.is_variable(part)) continue;
    arguments.clear();
    for (const auto argument : pool.arguments(part)) arguments.push_back(words[argument]);
    words[part] = pool.symbol(part) ? store_->apply(pool.symbol(part), arguments)
                                    : store_->literal(pool.text(part));
  }
  return store_->term(words[prepared.term]);
}

std::size_t Rewriter::state_count() const {
  if (strategy_ != Strategy::sabre) {
    return program_->state_count() + (parts_ ? parts_->state_count() : 0);
  }
  return interpreters_ ? interpreters_->sabre_states() : 0;
}

}  // namespace setjit::detail
