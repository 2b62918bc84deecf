#include "inspect/queries/code.hpp"

#include <vector>

#include "library/access.hpp"
#include "library/rewriter.hpp"

namespace setjit::inspect {

using detail::Access;

std::string ir_of(const Engine& engine, bool optimised) { return Access::ir(engine, optimised); }

bool takes_single_steps(const Engine& engine) {
  return Access::rewriter(engine).takes_single_steps();
}

std::function<bool()> keep_code(const Engine& engine) {
  return [code = Access::rewriter(engine).loaded()] { return code.is_optimising(); };
}

std::size_t given_term_count(const Trs& trs) { return Access::specification(trs).terms.size(); }

Term given_term(Engine& engine, std::size_t index) {
  const detail::Specification& read = Access::specification(engine);
  return Access::from_pool(engine, read.rules.pool, read.terms.at(index));
}

void compile_for_given_terms(Engine& engine) {
  const detail::Specification& read = Access::specification(engine);
  Access::rewriter(engine).compile_ahead(read.rules.pool, read.terms, false);
}

void compile_for(Engine& engine, std::span<const std::string> texts, bool expects_others) {
  const detail::Specification& read = Access::specification(engine);
  automaton::TermPool pool;
  std::vector<automaton::TermId> known;
  for (const std::string& text : texts) {
    try {
      known.push_back(read.syntax->read_term({text}, read.rules.signature, {}, pool));
    } catch (const Error&) {
      continue;  // It is reported when the term is read to be rewritten.
    }
  }
  Access::rewriter(engine).compile_ahead(pool, known, expects_others);
}

}  // namespace setjit::inspect
