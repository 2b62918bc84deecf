#include "jit/lowering/emission/variables.hpp"

namespace setjit::jit {

std::vector<TermId> Variables::arguments_of(Symbol symbol) const {
  if (book_->is_wide(symbol)) return {box_at(automaton::root_position)};
  std::vector<TermId> variables(book_->signature()[symbol].arity());
  for (std::uint32_t i = 0; i < variables.size(); ++i) variables[i] = book_->argument_variable(i);
  return variables;
}

std::string Variables::name(TermId variable) const {
  // Spelling out every position of a very deep pattern would take quadratic time.
  constexpr std::uint32_t deepest_named = 16;
  const auto position = book_->position_of(variable);
  if (!position) return book_->pool().text(variable).substr(1);
  return book_->positions().depth(*position) > deepest_named
             ? "at.deep"
             : "at." + book_->positions().name(*position);
}

}  // namespace setjit::jit
