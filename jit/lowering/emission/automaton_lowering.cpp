#include "jit/lowering/emission/automaton_lowering.hpp"

#include "runtime/builtins/literals.hpp"

namespace setjit::jit {

runtime::Word immediate_word(const runtime::Signature& signature, runtime::Symbol symbol) {
  if (!signature[symbol].literal) return runtime::constant(symbol);
  return runtime::literal_of(signature, signature[symbol].name,
                             [](auto, auto) { return runtime::no_answer; });
}

llvm::BasicBlock* AutomatonLowering::block_of(automaton::State state, bool unusual) {
  llvm::BasicBlock*& block = blocks_[state];
  if (block == nullptr) {
    block = ir_.block("s" + llvm::Twine(state.index()));
    (unusual ? unusual_ : usual_).push_back(state);
  }
  return block;
}

automaton::State AutomatonLowering::next_state() {
  std::deque<automaton::State>& queue = usual_.empty() ? unusual_ : usual_;
  if (queue.empty()) return {};
  const automaton::State state = queue.front();
  queue.pop_front();
  ir_.SetInsertPoint(blocks_[state]);
  return state;
}

// First the exponent, then a node, then a constant: each test spares the next some bits.
void AutomatonLowering::inspect(const Inspection& inspection) {
  llvm::Value* const word = inspection.word;
  runtime::Word mask = inspection.may_have_exponent ? runtime::power_mask : 0;
  const bool tests_mark = inspection.may_have_other_power && iterated_.all().size() > 1;
  for (const runtime::Symbol symbol : iterated_.all()) {
    if (!llvm::is_contained(inspection.symbols, symbol)) continue;
    const runtime::Word mark = iterated_.mark_of(symbol);
    llvm::Value* const is_wanted = tests_mark ? ir_.has_power(word, mark) : ir_.has_exponent(word);
    ir_.leave_if(is_wanted, inspection.edge(symbol));
    if (!tests_mark) mask = 0;
  }
  WordBuilder::Cases heads;
  for (const runtime::Symbol symbol : inspection.symbols) {
    if (!iterated_.contains(symbol) && signature_[symbol].arity() != 0) {
      heads.emplace_back(symbol.index(), inspection.edge(symbol));
    }
  }
  if (!heads.empty()) {
    llvm::BasicBlock* const node = ir_.side_block([&] {
      ir_.dispatch(ir_.head(word, 0), heads, inspection.other_node, inspection.other_node_odds);
    });
    ir_.leave_if(ir_.has_bits(word, mask | runtime::tag_mask, 0), node);
  }
  WordBuilder::Cases constants;
  for (const runtime::Symbol symbol : inspection.symbols) {
    if (signature_[symbol].arity() != 0) continue;
    const runtime::Word constant = immediate_word(signature_, symbol);
    if (constant != runtime::no_answer) constants.emplace_back(constant, inspection.edge(symbol));
  }
  ir_.dispatch(word, constants, inspection.other_word, inspection.other_word_odds);
}

void AutomatonLowering::follow(const automaton::Hypertransition& transition,
                               llvm::function_ref<void(std::size_t)> set_aside,
                               llvm::function_ref<llvm::BasicBlock*()> enter) {
  for (std::size_t i = transition.targets.size(); i-- > 1;) set_aside(i);
  llvm::BasicBlock* const first = enter();
  ir_.CreateBr(first);
}

}  // namespace setjit::jit
