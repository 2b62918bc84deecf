#include "jit/lowering/rules/exits.hpp"

namespace setjit::jit {

using llvm::Value;

void Exits::stuck() {
  const Symbol symbol = function_.symbol;
  std::vector<Value*> arguments = frame_.get(variables_.arguments_of(symbol));
  if (book_.is_wide(symbol)) return conclude(arguments[0]);
  if (arguments.empty()) return conclude(ir_.word(runtime::constant(symbol)));
  // A stuck call forces the same arguments at every level of optimisation.
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_forced = function_.mode == Mode::force && calls_.is_passed_forced(symbol, i);
    if (calls_.is_needed(symbol, i) && !is_forced) arguments[i] = ir_.force(arguments[i]);
  }
  conclude(ir_.allocate(symbol.index(), arguments, 0));
}

void Exits::conclude(Value* result) {
  if (function_.mode != Mode::step) return ir_.return_word(result);
  ir_.overwrite(frame_.get(variables_.node()), runtime::indirection, result);
  const bool may_have_stepped = book_.signature()[function_.symbol].builtin != nullptr;
  ir_.return_word(ir_.word(may_have_stepped ? runtime::small(0) : no_visible_step));
}

llvm::BasicBlock* Exits::give_up() {
  if (give_up_ != nullptr) return give_up_;
  const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
  ir_.SetInsertPoint(give_up_ = ir_.block("give_up"));
  if (function_.mode == Mode::speculate) {
    // This may never happen, so the thunk's function is not compiled along with this one.
    const auto arguments = frame_.get(variables_.arguments_of(function_.symbol));
    ir_.return_word(
        ir_.allocate(ir_.getInt32(function_.symbol.index()), arguments, runtime::thunk_tag));
    return give_up_;
  }
  const auto known = book_.pool().arguments(function_.term);
  const std::vector<TermId> parts(known.begin(), known.end());
  TermLowering terms(context_, parts);
  for (const TermId variable : function_.parameters)
    terms.bind(variable, frame_.get(variable), false);
  std::vector<Value*> arguments;
  arguments.reserve(parts.size());
  for (const TermId part : parts) arguments.push_back(terms.build(part));
  ir_.tail_call(functions_.entry(function_.symbol, Mode::force), arguments, true);
  return give_up_;
}

}  // namespace setjit::jit
