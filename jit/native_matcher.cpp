#include "jit/native_matcher.hpp"

#include <algorithm>
#include <string>

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

namespace setjit::jit {
namespace {

namespace interpreters = automaton::interpreters;

using interpreters::Cursor;
using interpreters::Hypertransition;
using interpreters::MatchState;
using llvm::BasicBlock;
using llvm::Value;
using runtime::Symbol;
using runtime::Word;

constexpr std::size_t edges_built_ahead = 256;
/// Compiling an edge takes about as long as interpreting it so many times.
constexpr std::size_t misses_per_edge = 2048;
/// An edge that moves more subterms is left to the interpreter's loops.
constexpr std::size_t widest_frontier = 64;

class MatchLowering : llvm::IRBuilder<> {
public:
  using Exit = interpreters::MatchCode::Exit;

  MatchLowering(const interpreters::MatchAutomaton& automaton, Symbol iterated,
                const std::int32_t* default_arities, llvm::Function& function)
      : IRBuilder(function.getContext()),
        automaton_(automaton),
        iterated_(iterated),
        default_arities_(default_arities),
        function_(function),
        cursor_(function.getArg(0)) {}

  /// Returns the most words that an edge adds to the stack.
  std::size_t lower() {
    BasicBlock* const entry = block("entry");
    next_ = block("next");
    paused_ = exit_block("paused", Exit::paused);
    output_ = exit_block("output", Exit::output);
    for (std::size_t i = 0; i < automaton_.size(); ++i)
      states_.push_back(block("s" + llvm::Twine(i)));
    SetInsertPoint(entry);
    CreateBr(next_);
    lower_next();
    for (std::size_t i = 0; i < automaton_.size(); ++i) lower_state(MatchState{i});
    return growth_;
  }

private:
  BasicBlock* block(const llvm::Twine& name) {
    return BasicBlock::Create(getContext(), name, &function_);
  }
  BasicBlock* exit_block(const llvm::Twine& name, Exit exit) {
    SetInsertPoint(block(name));
    CreateRet(getInt32(static_cast<std::uint32_t>(exit)));
    return GetInsertBlock();
  }
  void leave_if(Value* condition, BasicBlock* target) {
    BasicBlock* const rest = block("");
    CreateCondBr(condition, target, rest);
    SetInsertPoint(rest);
  }
  Value* address(const void* pointer) {
    return CreateIntToPtr(getInt64(reinterpret_cast<Word>(pointer)), getPtrTy());
  }
  Value* field(std::size_t offset) { return CreateConstGEP1_64(getInt8Ty(), cursor_, offset); }
  Value* word_at(Value* base, std::int64_t index) {
    return CreateGEP(getInt64Ty(), base, getInt64(index));
  }
  Value* load(Value* pointer) { return CreateLoad(getInt64Ty(), pointer); }
  Value* top() { return CreateLoad(getPtrTy(), field(offsetof(Cursor, top))); }
  Value* has_bits(Value* word, Word mask, Word bits) {
    return CreateICmpEQ(CreateAnd(word, mask), getInt64(bits));
  }
  void pause_without_fuel() {
    leave_if(CreateIsNull(load(field(offsetof(Cursor, fuel)))), paused_);
  }

  /// Pops a configuration's header, and goes to its state.
  void lower_next() {
    BasicBlock* const unknown = exit_block("unknown_state", Exit::unknown_state);
    SetInsertPoint(next_);
    pause_without_fuel();
    leave_if(CreateICmpEQ(top(), CreateLoad(getPtrTy(), field(offsetof(Cursor, bottom)))), paused_);
    Value* const header = load(word_at(top(), -1));
    Value* const state = CreateTrunc(header, getInt32Ty(), "state");
    leave_if(CreateICmpUGE(state, getInt32(states_.size())), unknown);

    BasicBlock* const dispatch = block("dispatch");
    CreateStore(load(word_at(top(), -2)), field(offsetof(Cursor, depth)));
    CreateStore(word_at(top(), -2), field(offsetof(Cursor, top)));
    Value* const shift = CreateLShr(header, 32, "shift");
    leave_if(CreateIsNull(shift), dispatch);
    add_crumb(shift);
    CreateBr(dispatch);
    SetInsertPoint(dispatch);
    llvm::SwitchInst* const states = CreateSwitch(state, states_[0]);
    for (std::uint32_t i = 1; i < states_.size(); ++i) states->addCase(getInt32(i), states_[i]);
  }

  void add_crumb(Value* shift) {
    static_assert(sizeof(Cursor::Crumb) == 2 * sizeof(Word) && offsetof(Cursor::Crumb, shift) == 0);
    Value* const depth = CreateAdd(load(field(offsetof(Cursor, depth))), getInt64(1));
    CreateStore(depth, field(offsetof(Cursor, depth)));
    Value* const trail = CreateLoad(getPtrTy(), field(offsetof(Cursor, trail)));
    Value* const crumb = CreateGEP(getInt64Ty(), trail, CreateShl(depth, 1));
    CreateStore(shift, crumb);
    CreateStore(getInt64(0), word_at(crumb, 1));
  }

  /// As `Terms::head`. Where the word has no node, the load reads the cursor instead.
  Value* read_head(Value* word) {
    Value* const has_node = has_bits(word, runtime::exponent_mask | runtime::tag_mask, 0);
    Value* const node = CreateSelect(has_node, CreateIntToPtr(word, getPtrTy()), cursor_);
    static_assert(offsetof(runtime::Node, head) == 0);
    Value* head = CreateSelect(has_node, CreateLoad(getInt32Ty(), node),
                               CreateTrunc(CreateLShr(word, runtime::tag_bits), getInt32Ty()));
    head =
        CreateSelect(has_bits(word, runtime::exponent_mask, 0), head, getInt32(iterated_.index()));
    return CreateSelect(has_bits(word, runtime::integer_tag, 0), head,
                        getInt32(runtime::big_positive), "head");
  }

  /// As `Terms::argument`.
  Value* read_argument(Value* word, std::uint32_t index, bool may_be_run) {
    const auto node_field = [&](Value* node) {
      return word_at(CreateIntToPtr(node, getPtrTy()), 1 + index);
    };
    if (!may_be_run) return load(node_field(word));
    Value* const is_run = CreateICmpUGE(word, getInt64(runtime::exponent_one));
    Value* const inner =
        CreateSelect(is_run, CreateSub(word, getInt64(runtime::exponent_one)), word);
    Value* const is_boxed =
        has_bits(inner, runtime::exponent_mask | runtime::thunk_tag, runtime::thunk_tag);
    Value* const in_memory = CreateOr(CreateNot(is_run), is_boxed);
    Value* const place =
        CreateSelect(in_memory, node_field(CreateAnd(inner, ~runtime::tag_mask)), cursor_);
    return CreateSelect(in_memory, load(place), inner);
  }

  void lower_state(MatchState id) {
    const interpreters::MatchAutomaton::State& state = automaton_[id];
    SetInsertPoint(states_[id.index()]);
    Value* const frontier = word_at(top(), -std::ssize(state.goals->frontier));
    Value* const word = load(word_at(frontier, state.label_slot));
    Value* const head = read_head(word);
    Value* const fuel = field(offsetof(Cursor, fuel));
    CreateStore(CreateSub(load(fuel), getInt64(1)), fuel);
    BasicBlock* const other = block("other");
    llvm::SwitchInst* const heads = CreateSwitch(head, other);

    BasicBlock* const unknown = block("unknown_edge");
    SetInsertPoint(unknown);
    CreateStore(getInt32(id.index()), field(offsetof(Cursor, state)));
    CreateStore(head, field(offsetof(Cursor, head)));
    CreateRet(getInt32(static_cast<std::uint32_t>(Exit::unknown_edge)));
    const auto edge = [&](const Hypertransition* transition, bool may_be_run) {
      if (transition == nullptr ||
          state.goals->frontier.size() + transition->arity > widest_frontier) {
        return unknown;
      }
      BasicBlock* const start = block("");
      SetInsertPoint(start);
      lower_edge(state, *transition, frontier, word, may_be_run);
      return start;
    };

    bool wants_numeral = false;
    for (const auto& [symbol, transition] : state.edges) {
      wants_numeral |= automaton_.signature()[symbol].numeral;
      heads->addCase(getInt32(symbol.index()), edge(transition, symbol == iterated_));
    }
    SetInsertPoint(other);
    Value* const entry = CreateGEP(getInt32Ty(), address(default_arities_), head);
    llvm::SwitchInst* const arities = CreateSwitch(CreateLoad(getInt32Ty(), entry), unknown);
    BasicBlock* opaque = unknown;
    for (const auto& [arity, transition] : state.default_edges) {
      BasicBlock* const target = edge(transition, iterated_ && arity == 1);
      arities->addCase(getInt32(arity), target);
      if (arity == 0) opaque = target;
    }
    heads->addCase(getInt32(runtime::variable), opaque);
    for (const std::uint32_t number : {runtime::big_positive, runtime::big_negative}) {
      heads->addCase(getInt32(number), wants_numeral ? unknown : opaque);
    }
  }

  /// Pushes the targets, and branches straight to the first.
  void lower_edge(const interpreters::MatchAutomaton::State& state,
                  const Hypertransition& transition, Value* frontier, Value* word,
                  bool may_be_run) {
    std::vector<Value*> subterms;
    for (std::uint32_t slot = 0; slot < state.goals->frontier.size(); ++slot) {
      if (slot != state.label_slot) subterms.push_back(load(word_at(frontier, slot)));
      for (std::uint32_t i = 0; slot == state.label_slot && i < transition.arity; ++i) {
        subterms.push_back(read_argument(word, i, may_be_run));
      }
    }
    Value* const depth = load(field(offsetof(Cursor, depth)));
    std::int64_t size = 0;
    const auto push = [&](Value* value) { CreateStore(value, word_at(frontier, size++)); };
    for (const Hypertransition::Target& target : llvm::reverse(transition.targets)) {
      for (const std::uint32_t slot : target.slots) push(subterms[slot]);
      push(depth);
      push(getInt64(Cursor::header(target.state, target.shift)));
    }
    growth_ = std::max<std::size_t>(growth_, size);
    CreateStore(word_at(frontier, size), field(offsetof(Cursor, top)));

    if (!transition.outputs.empty()) {
      CreateStore(address(&transition), field(offsetof(Cursor, taken)));
      CreateBr(output_);
    } else if (transition.targets.empty()) {
      CreateBr(next_);
    } else {
      const Hypertransition::Target& first = transition.targets.front();
      pause_without_fuel();
      CreateStore(word_at(frontier, size - 2), field(offsetof(Cursor, top)));
      if (first.shift != automaton::root_position) add_crumb(getInt64(first.shift.index()));
      CreateBr(states_[first.state.index()]);
    }
  }

  const interpreters::MatchAutomaton& automaton_;
  Symbol iterated_;
  const std::int32_t* default_arities_;
  llvm::Function& function_;
  Value* cursor_;
  std::vector<BasicBlock*> states_;
  BasicBlock* next_ = nullptr;
  BasicBlock* paused_ = nullptr;
  BasicBlock* output_ = nullptr;
  std::size_t growth_ = 0;
};

}  // namespace

NativeMatcher::NativeMatcher(interpreters::MatchAutomaton& automaton, Symbol iterated)
    : automaton_(automaton), iterated_(iterated) {
  for (std::uint32_t i = 0; i < automaton.signature().symbol_count(); ++i) {
    const auto arity = static_cast<std::int32_t>(automaton.signature()[Symbol{i}].arity());
    default_arities_.push_back(automaton.starts_goals(Symbol{i}) ? -1 : arity);
  }
}

std::size_t NativeMatcher::prepare() {
  const bool is_stale =
      automaton_.edge_count() > compiled_edges_ && misses_ > misses_per_edge * compiled_edges_;
  if (function_ != nullptr && !is_stale) return growth_;
  automaton_.explore(edges_built_ahead);

  llvm::LLVMContext context;
  llvm::Module module("matching", context);
  session_.adopt(module);
  const std::string name = "match." + std::to_string(compilations_++);
  auto* const type = llvm::FunctionType::get(llvm::Type::getInt32Ty(context),
                                             {llvm::PointerType::getUnqual(context)}, false);
  auto* const function =
      llvm::Function::Create(type, llvm::Function::ExternalLinkage, name, module);
  function->setDoesNotThrow();
  growth_ = std::max(
      growth_, MatchLowering(automaton_, iterated_, default_arities_.data(), *function).lower());
  const void* const code = session_.link(module, {&name, 1}, false).front();
  function_ = reinterpret_cast<decltype(function_)>(const_cast<void*>(code));
  compiled_edges_ = automaton_.edge_count();
  misses_ = 0;
  return growth_;
}

// Generated code has no type signature in front of it for the sanitizer to read.
#ifdef __clang__
[[clang::no_sanitize("function")]]
#endif
NativeMatcher::Exit NativeMatcher::run(Cursor& cursor) {
  const Exit exit = function_(&cursor);
  if (exit == Exit::unknown_state || exit == Exit::unknown_edge) ++misses_;
  return exit;
}

}  // namespace setjit::jit
