#include "jit/tiers/vector_matcher.hpp"

#include <map>
#include <string>

#include <llvm/IR/Module.h>

#include "jit/backend/convention.hpp"
#include "jit/backend/ir_module.hpp"
#include "jit/lowering/emission/automaton_lowering.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::jit {
namespace {

class VectorLowering {
public:
  VectorLowering(const automaton::MatchAutomaton& automaton, std::span<const std::uint32_t> values,
                 std::span<const std::uint32_t> places, llvm::Function& function)
      : automaton_(automaton),
        values_(values),
        places_(places),
        function_(function),
        ir_(function) {}

  void lower(const automaton::Hypertransition& root) {
    ir_.SetInsertPoint(ir_.block("entry"));
    next_ = ir_.block("next");
    unknown_ = exit_block(false);
    ir_.CreateBr(take(&root));
    while (const automaton::State state = states_.next_state()) lower_state(state);

    ir_.SetInsertPoint(next_);
    llvm::Value* const state = ir_.CreateLoad(ir_.getInt64Ty(), move_top(-1));
    ir_.dispatch(state, {set_aside_.begin(), set_aside_.end()}, exit_block(true));
  }

private:
  llvm::Value* array(unsigned argument) {
    return ir_.CreateIntToPtr(function_.getArg(convention::first_argument + argument),
                              ir_.getPtrTy());
  }

  llvm::BasicBlock* exit_block(bool is_complete) {
    return ir_.side_block([&] {
      llvm::Value* results = llvm::PoisonValue::get(function_.getReturnType());
      results = ir_.CreateInsertValue(results, function_.getArg(convention::registers),
                                      convention::registers);
      ir_.CreateRet(
          ir_.CreateInsertValue(results, ir_.word(is_complete ? 1 : 0), convention::result));
    });
  }

  /// Moves the top of the stack of waiting targets, and gives its new place.
  llvm::Value* move_top(std::int64_t words) {
    llvm::Value* const place = convention::member(ir_, function_.getArg(convention::registers),
                                                  offsetof(runtime::Registers, roots));
    llvm::Value* const top =
        ir_.CreateGEP(ir_.getInt64Ty(), ir_.CreateLoad(ir_.getPtrTy(), place), ir_.getInt64(words));
    ir_.CreateStore(top, place);
    return top;
  }

  void lower_state(automaton::State state) {
    const automaton::MatchAutomaton::Node& node = automaton_[state];
    const std::uint32_t index = places_[automaton_.positions().last_index(node.label)];
    llvm::Value* const value =
        ir_.CreateLoad(ir_.getInt32Ty(), ir_.CreateConstGEP1_64(ir_.getInt32Ty(), array(0), index));
    WordBuilder::Cases cases;
    for (const auto& [symbol, edge] : node.edges) {
      if (automaton_.signature()[symbol].arity() == 0)
        cases.emplace_back(values_[symbol.index()], take(edge));
    }
    const auto other = node.default_edges.find(0);
    ir_.dispatch(value, cases, take(other == node.default_edges.end() ? nullptr : other->second));
  }

  llvm::BasicBlock* take(const automaton::Hypertransition* edge) {
    if (edge == nullptr) return unknown_;
    // A target below the root would look for a vector inside a value.
    automaton::Hypertransition at_root = *edge;
    llvm::erase_if(at_root.targets,
                   [](const auto& target) { return target.shift != automaton::root_position; });
    const auto first = [&] {
      return at_root.targets.empty() ? next_ : states_.block_of(at_root.targets.front().state);
    };
    if (at_root.outputs.empty() && at_root.targets.size() < 2) return first();
    return ir_.side_block([&] {
      announce(at_root);
      states_.follow(at_root, [&](std::size_t i) { push(at_root.targets[i].state); }, first);
    });
  }

  void announce(const automaton::Hypertransition& edge) {
    std::map<std::uint32_t, std::uint64_t> words;
    for (const automaton::Announcement& output : edge.outputs)
      words[output.rule.index() / 64] |= std::uint64_t{1} << output.rule.index() % 64;
    for (const auto& [index, bits] : words) {
      llvm::Value* const place = ir_.CreateConstGEP1_64(ir_.getInt64Ty(), array(1), index);
      ir_.CreateStore(ir_.CreateOr(ir_.CreateLoad(ir_.getInt64Ty(), place), bits), place);
    }
  }

  void push(automaton::State state) {
    set_aside_[state.index()] = states_.block_of(state);
    ir_.CreateStore(ir_.word(state.index()),
                    ir_.CreateGEP(ir_.getInt64Ty(), move_top(1), ir_.getInt64(-1)));
  }

  const automaton::MatchAutomaton& automaton_;
  std::span<const std::uint32_t> values_;
  std::span<const std::uint32_t> places_;
  llvm::Function& function_;
  WordBuilder ir_;
  AutomatonLowering states_{ir_, automaton_.signature(), {}};
  std::map<std::uint64_t, llvm::BasicBlock*> set_aside_;
  llvm::BasicBlock* next_ = nullptr;
  llvm::BasicBlock* unknown_ = nullptr;
};

/// A generous estimate of what an edge takes on its way to machine code.
constexpr std::size_t bytes_per_edge = 4 << 10U;

}  // namespace

// The targets of an edge read different places, so no more of them wait than the vector is long.
VectorMatcher::VectorMatcher(std::shared_ptr<Session> session,
                             const automaton::MatchAutomaton& automaton,
                             const automaton::Hypertransition& root,
                             std::span<const std::uint32_t> values,
                             std::span<const std::uint32_t> places)
    : dylib_(std::move(session)), waiting_(1 + places.size(), runtime::no_answer) {
  runtime::require_memory(bytes_per_edge * automaton.edge_count());
  IrModule module(*dylib_.session(), dylib_.session()->first_backend());
  const std::string name = "match";
  module.change([&] {
    VectorLowering(automaton, values, places, *convention::declare(*module, name)).lower(root);
  });
  code_ = dylib_.look_up(name, module).at(name);
  // The code calls nothing, so it stays on the caller's stack, as a nested entry does.
  registers_.entry_frame = this;
}

}  // namespace setjit::jit
