#include "inspect/queries/instances.hpp"

#include <vector>

#include "library/access.hpp"

namespace setjit::inspect {

using detail::Access;

Term instantiate(Engine& engine, const automaton::TermPool& pool, automaton::TermId term,
                 Substitution values) {
  const detail::Specification& specification = Access::specification(engine);
  std::vector<Term> arguments;
  for (const automaton::TermId subterm : pool.subterms(term)) {
    if (values.contains(subterm)) continue;
    arguments.clear();
    for (const automaton::TermId argument : pool.arguments(subterm)) {
      arguments.push_back(values.at(argument));
    }
    values[subterm] =
        arguments.empty()
            ? Access::from_pool(engine, pool, subterm)
            : engine.apply(Access::symbol(specification, pool.symbol(subterm)), arguments);
  }
  return values.at(term);
}

}  // namespace setjit::inspect
