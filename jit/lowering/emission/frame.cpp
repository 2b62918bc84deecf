#include "jit/lowering/emission/frame.hpp"

namespace setjit::jit {

using automaton::Goal;
using automaton::Pattern;

Frame::Frame(RuleBook& book, const CallPolicy& calls, const runtime::IteratedSymbols& iterated,
             Emitter& ir, const FunctionInfo& function)
    : book_(book), calls_(calls), iterated_(iterated), ir_(ir), function_(function) {
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    ir.name_parameter(i, variables_.name(function.parameters[i]));
    set(function.parameters[i], ir.parameter(i));
  }
}

llvm::AllocaInst* Frame::place(TermId variable) {
  llvm::AllocaInst*& known = places_[variable];
  if (known == nullptr) known = ir_.variable(variables_.name(variable));
  return known;
}

std::vector<llvm::Value*> Frame::get(const std::vector<TermId>& variables) {
  std::vector<llvm::Value*> words;
  words.reserve(variables.size());
  for (const TermId variable : variables) words.push_back(get(variable));
  return words;
}

bool Frame::is_boxed(const Pattern& pattern, Position position) const {
  return book_.is_wide(pattern[*pattern.find(book_.positions().parent(position))].symbol);
}

llvm::Value* Frame::read(const Pattern& pattern, Position position) {
  if (!is_boxed(pattern, position)) return get(book_.variable_at(position));
  const automaton::Positions& positions = book_.positions();
  return ir_.field(get(variables_.box_at(positions.parent(position))), 0,
                   positions.last_index(position));
}

bool Frame::is_stable(const Goal& goal, Position position) const {
  const Pattern& pattern = book_[goal.rule()].pattern;
  if (is_boxed(pattern, position)) return false;
  if (const auto index = pattern.find(position); index && goal->met.contains(*index)) return true;
  const automaton::Positions& positions = book_.positions();
  return function_.mode == Mode::force && positions.depth(position) == 1 &&
         calls_.is_passed_forced(function_.symbol, positions.last_index(position));
}

void Frame::open(Position position, Symbol symbol, llvm::Value* word, runtime::Word tag) {
  if (book_.is_wide(symbol)) {
    // A thunk may be overwritten while its arguments are still wanted.
    set(variables_.box_at(position), tag == 0 ? word : ir_.ask(runtime::Service::copy, word));
    return;
  }
  const runtime::Word power = iterated_.power_of(symbol);
  for (std::uint32_t i = 0; i < book_.signature()[symbol].arity(); ++i) {
    const TermId variable = book_.variable_at(book_.positions().child(position, i));
    llvm::Value* const argument =
        power != 0 ? ir_.lower_exponent(word, ir_.getInt32(1), runtime::mark_of(power))
                   : ir_.field(word, tag, i);
    argument->setName(variables_.name(variable));
    set(variable, argument);
  }
}

}  // namespace setjit::jit
