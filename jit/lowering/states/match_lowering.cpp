// Lowering the automaton for matching alone. The code works on the interpreter's stack of
// configurations, so that it can hand over at any edge that has not been built.

#include "jit/lowering/states/match_lowering.hpp"

#include <algorithm>
#include <vector>

#include "automaton/interpreters/matching.hpp"
#include "jit/lowering/emission/automaton_lowering.hpp"

namespace setjit::jit {
namespace {

class MatchLowering {
public:
  using Automaton = automaton::MatchAutomaton;
  using Cursor = automaton::interpreters::Cursor;
  using Exit = automaton::interpreters::MatchCode::Exit;
  using BasicBlock = llvm::BasicBlock;
  using Value = llvm::Value;

  MatchLowering(const Automaton& automaton, const runtime::IteratedSymbols& iterated,
                std::span<const std::int32_t> default_arities, llvm::Function& function)
      : automaton_(automaton),
        iterated_(iterated),
        default_arities_(default_arities),
        ir_(function),
        cursor_(function.getArg(0)) {}

  std::size_t lower() {
    ir_.SetInsertPoint(ir_.block("entry"));
    paused_ = exit_block(Exit::paused);
    output_ = exit_block(Exit::output);
    ir_.go_on_in(next_ = ir_.block("next"));
    lower_next();
    while (const automaton::State state = states_.next_state()) lower_state(state);
    return growth_;
  }

private:
  /// An edge that moves more subterms is left to the interpreter, whose loops take less code.
  static constexpr std::size_t most_subterms = 64;

  /// What a state has in hand.
  struct Configuration {
    const Automaton::Node& node;
    Value* subterms;  ///< On the stack, one for each fresh position.
    Value* word;      ///< The one at the label.
  };

  void leave(Exit exit) { ir_.CreateRet(ir_.getInt32(static_cast<std::uint32_t>(exit))); }
  BasicBlock* exit_block(Exit exit) {
    return ir_.side_block([&] { leave(exit); });
  }
  Value* member(std::size_t offset) {
    return ir_.CreateConstGEP1_64(ir_.getInt8Ty(), cursor_, offset);
  }
  Value* word_at(Value* base, std::int64_t index) {
    return ir_.CreateGEP(ir_.getInt64Ty(), base, ir_.getInt64(index));
  }
  Value* load(Value* place) { return ir_.CreateLoad(ir_.getInt64Ty(), place); }
  Value* load_pointer(std::size_t offset) { return ir_.CreateLoad(ir_.getPtrTy(), member(offset)); }
  Value* top() { return load_pointer(offsetof(Cursor, top)); }
  void set_top(Value* place) { ir_.CreateStore(place, member(offsetof(Cursor, top))); }
  void pause_without_fuel() {
    ir_.leave_if(ir_.CreateIsNull(load(member(offsetof(Cursor, fuel)))), paused_);
  }

  /// Pops a configuration's header, and goes to its state.
  void lower_next() {
    pause_without_fuel();
    ir_.leave_if(ir_.CreateICmpEQ(top(), load_pointer(offsetof(Cursor, bottom))), paused_);
    Value* const header = load(word_at(top(), -1));
    Value* const state = ir_.CreateTrunc(header, ir_.getInt32Ty(), "state");
    ir_.leave_if(ir_.CreateICmpUGE(state, ir_.getInt32(automaton_.size())),
                 exit_block(Exit::unknown_state));

    BasicBlock* const dispatch = ir_.block("dispatch");
    ir_.CreateStore(load(word_at(top(), -2)), member(offsetof(Cursor, depth)));
    set_top(word_at(top(), -2));
    Value* const shift = ir_.CreateLShr(header, 32, "shift");
    ir_.leave_if(ir_.CreateIsNull(shift), dispatch);
    extend_path(shift);
    ir_.go_on_in(dispatch);
    WordBuilder::Cases states;
    for (std::size_t i = 1; i < automaton_.size(); ++i) {
      states.emplace_back(i, states_.block_of(automaton::State{i}));
    }
    ir_.dispatch(state, states, states_.block_of(automaton::initial_state));
  }

  void extend_path(Value* shift) {
    static_assert(sizeof(Cursor::Shift) == 2 * sizeof(runtime::Word) &&
                  offsetof(Cursor::Shift, position) == 0);
    Value* const depth = ir_.CreateAdd(load(member(offsetof(Cursor, depth))), ir_.word(1));
    ir_.CreateStore(depth, member(offsetof(Cursor, depth)));
    Value* const entry = ir_.CreateGEP(ir_.getInt64Ty(), load_pointer(offsetof(Cursor, path)),
                                       ir_.CreateShl(depth, 1));
    ir_.CreateStore(shift, entry);
    ir_.CreateStore(ir_.word(0), word_at(entry, 1));
  }

  void lower_state(automaton::State state) {
    const Automaton::Node& node = automaton_[state];
    Value* const subterms = word_at(top(), -std::ssize(node.set->fresh));
    const Configuration at{node, subterms, load(word_at(subterms, node.label_slot))};
    Value* const fuel = member(offsetof(Cursor, fuel));
    ir_.CreateStore(ir_.CreateSub(load(fuel), ir_.word(1)), fuel);
    BasicBlock* const unknown = ir_.side_block([&] {
      ir_.CreateStore(ir_.getInt32(state.index()), member(offsetof(Cursor, state)));
      leave(Exit::unknown_edge);
    });

    std::vector<runtime::Symbol> symbols;
    for (const auto& [symbol, edge] : node.edges) symbols.push_back(symbol);
    BasicBlock* const other = ir_.side_block([&] { take_default_edge(at, unknown); });
    // The bits of an integer could pass for an exponent.
    if (llvm::any_of(symbols, [&](runtime::Symbol symbol) { return iterated_.contains(symbol); })) {
      ir_.leave_if(ir_.has_bits(at.word, runtime::integer_tag, runtime::integer_tag), unknown);
    }
    const auto edge = [&](runtime::Symbol symbol) {
      return take(at, node.edges.at(symbol), unknown);
    };
    states_.inspect({.word = at.word,
                     .symbols = symbols,
                     .edge = edge,
                     .other_node = other,
                     .other_word = other});
  }

  /// Variables and numbers are opaque constants, unless the state wants a literal.
  void take_default_edge(const Configuration& at, BasicBlock* unknown) {
    WordBuilder::Cases arities;
    BasicBlock* opaque = unknown;
    for (const auto& [arity, edge] : at.node.default_edges) {
      arities.emplace_back(arity, take(at, edge, unknown));
      if (arity == 0) opaque = arities.back().second;
    }
    const bool wants_literal = std::ranges::any_of(at.node.edges, [&](const auto& edge) {
      return automaton_.signature()[edge.first].literal;
    });
    ir_.leave_if(ir_.has_bits(at.word, runtime::integer_tag, runtime::integer_tag), opaque);
    Value* const head = ir_.head_of_any(at.word, iterated_);
    ir_.leave_if(ir_.CreateICmpUGE(head, ir_.word(runtime::variable)),
                 wants_literal ? unknown : opaque);
    ir_.leave_if(ir_.CreateICmpUGE(head, ir_.word(default_arities_.size())), unknown);
    ir_.dispatch(ir_.load_entry(default_arities_.data(), head), arities, unknown);
  }

  /// As `Terms::argument`. Under a power, an indirection may hold the next one.
  Value* argument(Value* word, std::uint32_t index, std::uint32_t arity) {
    if (arity != 1 || iterated_.all().empty()) return ir_.field(word, 0, index);
    return ir_.skip_indirection(ir_.argument_of_any(word, 0, iterated_));
  }

  BasicBlock* take(const Configuration& at, const Automaton::Transition* edge,
                   BasicBlock* unknown) {
    if (edge == nullptr || at.node.set->fresh.size() + edge->arity > most_subterms) return unknown;
    return ir_.side_block([&] { lower_edge(at, *edge); });
  }

  /// The targets take the place of the configuration on the stack.
  void lower_edge(const Configuration& at, const Automaton::Transition& edge) {
    std::vector<Value*> derived;
    for (std::uint32_t slot = 0; slot < at.node.set->fresh.size(); ++slot) {
      if (slot != at.node.label_slot) derived.push_back(load(word_at(at.subterms, slot)));
      for (std::uint32_t i = 0; slot == at.node.label_slot && i < edge.arity; ++i) {
        derived.push_back(argument(at.word, i, edge.arity));
      }
    }
    Value* const depth = load(member(offsetof(Cursor, depth)));
    std::int64_t size = 0;
    const auto push = [&](std::size_t index) {
      const auto store = [&](Value* value) {
        ir_.CreateStore(value, word_at(at.subterms, size++));
      };
      for (const std::uint32_t slot : edge.slots[index]) store(derived[slot]);
      store(depth);
      store(ir_.word(Cursor::header(edge.targets[index].state, edge.targets[index].shift)));
    };
    states_.follow(edge, push, [&] {
      if (!edge.targets.empty()) push(0);
      growth_ = std::max<std::size_t>(growth_, size);
      set_top(word_at(at.subterms, size));
      if (!edge.outputs.empty()) {
        ir_.CreateStore(ir_.pointer(&edge), member(offsetof(Cursor, taken)));
        return output_;
      }
      if (edge.targets.empty()) return next_;
      pause_without_fuel();
      set_top(word_at(at.subterms, size - std::int64_t{Cursor::header_words}));
      const auto& first = edge.targets.front();
      if (first.shift != automaton::root_position) extend_path(ir_.word(first.shift.index()));
      return states_.block_of(first.state);
    });
  }

  const Automaton& automaton_;
  runtime::IteratedSymbols iterated_;
  std::span<const std::int32_t> default_arities_;
  WordBuilder ir_;
  AutomatonLowering states_{ir_, automaton_.signature(), iterated_};
  Value* cursor_;
  BasicBlock* next_ = nullptr;
  BasicBlock* paused_ = nullptr;
  BasicBlock* output_ = nullptr;
  std::size_t growth_ = 0;
};

}  // namespace

std::size_t lower_matcher(const automaton::MatchAutomaton& automaton,
                          const runtime::IteratedSymbols& iterated,
                          std::span<const std::int32_t> default_arities, llvm::Function& function) {
  return MatchLowering(automaton, iterated, default_arities, function).lower();
}

}  // namespace setjit::jit
