#include "inspect/queries/code.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "inspect/queries/lexical.hpp"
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

// Reading a term can take longer than all the compiling, so only its names are looked at.
void compile_for(Engine& engine, std::span<const std::string> texts, bool expects_others) {
  const detail::Specification& read = Access::specification(engine);
  std::vector<runtime::Symbol> known;
  for (const std::string& text : texts) {
    for (const std::string_view name : names_in(text, read.syntax->format()))
      std::ranges::copy(read.rules.signature.named(name), std::back_inserter(known));
  }
  Access::rewriter(engine).compile_ahead(known, expects_others);
}

}  // namespace setjit::inspect
