#include "jit/baseline/selection.hpp"

#include <algorithm>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/InstVisitor.h>
#include <llvm/IR/ProfDataUtils.h>

#include "jit/baseline/folder.hpp"
#include "jit/target/x86_64.hpp"

namespace setjit::jit::baseline {
namespace {

using llvm::dyn_cast;
using llvm::Value;

/// Every instruction gets an operation, also one that all its users fold into their own.
/// `drop_unused_operations` removes those afterwards.
class Selector : public llvm::InstVisitor<Selector>, Folder {
public:
  explicit Selector(const llvm::Function& function) {
    const llvm::ReversePostOrderTraversal<const llvm::Function*> order(&function);
    variables_.reserve(function.getInstructionCount());
    for (const llvm::BasicBlock* source : order) {
      blocks_[source] = BlockId{code_.blocks.size()};
      Block& block = code_.blocks.emplace_back();
      for (const llvm::PHINode& phi : source->phis()) {
        require(phi.getType()->isIntOrPtrTy());
        variables_[&phi] = block.parameters.emplace_back(code_.variable_count++);
      }
    }
    require(function.getCallingConv() == target::calling_convention);
    block_ = &code_.blocks.front();
    const Operation& enter = add({.opcode = Opcode::enter}, nullptr, function.arg_size());
    for (const llvm::Argument& argument : function.args())
      variables_[&argument] = enter.result(argument.getArgNo());

    for (const llvm::BasicBlock* source : order) {
      block_ = &code_.blocks[blocks_[source].index()];
      block_->operations.reserve(source->size() + 1);
      for (const llvm::Instruction& instruction : *source)
        visit(const_cast<llvm::Instruction&>(instruction));
    }
  }

  std::optional<LinearCode> take() {
    return is_supported_ ? std::optional(std::move(code_)) : std::nullopt;
  }

  void visitInstruction(llvm::Instruction&) { require(false); }
  // `operand` looks through these.
  void visitPHINode(llvm::PHINode&) {}
  void visitExtractValueInst(llvm::ExtractValueInst&) {}
  void visitInsertValueInst(llvm::InsertValueInst&) {}
  void visitZExtInst(llvm::ZExtInst&) {}
  void visitIntToPtrInst(llvm::IntToPtrInst&) {}
  void visitPtrToIntInst(llvm::PtrToIntInst& cast) { require(bits_of(cast.getType()) == 64); }

  void visitTruncInst(llvm::TruncInst& cast) {
    require(bits_of(cast.getType()) == 32);
    add({.opcode = Opcode::truncate, .inputs = {operand(cast.getOperand(0))}}, &cast);
  }

  void visitBinaryOperator(llvm::BinaryOperator& binary) {
    using Source = llvm::Instruction;
    static constexpr std::pair<unsigned, Opcode> opcodes[] = {
        {Source::Add, Opcode::add},          {Source::Sub, Opcode::subtract},
        {Source::Mul, Opcode::multiply},     {Source::UDiv, Opcode::divide},
        {Source::And, Opcode::bit_and},      {Source::Or, Opcode::bit_or},
        {Source::Xor, Opcode::bit_xor},      {Source::Shl, Opcode::shift_left},
        {Source::LShr, Opcode::shift_right}, {Source::AShr, Opcode::shift_right_signed}};
    const auto* const found =
        std::ranges::find(opcodes, binary.getOpcode(), &std::pair<unsigned, Opcode>::first);
    if (found == std::end(opcodes)) return require(false);
    require(binary.isBitwiseLogicOp() || bits_of(binary.getType()) >= 32);
    require(!binary.isShift() || llvm::isa<llvm::ConstantInt>(binary.getOperand(1)));
    add_arithmetic(found->second, binary, binary.getOperand(1));
  }

  void visitGetElementPtrInst(llvm::GetElementPtrInst& gep) {
    if (offset_of(gep)) {
      const Operation place = access(Opcode::add, &gep);
      const auto offset = static_cast<std::uint64_t>(std::int64_t{place.displacement});
      add({.opcode = Opcode::add, .inputs = {place.inputs[0], {.constant = offset}}}, &gep);
      return;
    }
    require(gep.getNumIndices() == 1 && bits_of(gep.getOperand(1)->getType()) == 64);
    add({.opcode = Opcode::index,
         .displacement = element_bytes(gep.getSourceElementType()),
         .inputs = {operand(gep.getOperand(0)), operand(gep.getOperand(1))}},
        &gep);
  }

  void visitLoadInst(llvm::LoadInst& load) {
    Operation operation = access(Opcode::load, load.getPointerOperand());
    operation.bits = 8 * element_bytes(load.getType());
    add(std::move(operation), &load);
  }

  void visitStoreInst(llvm::StoreInst& store) {
    Operation operation = access(Opcode::store, store.getPointerOperand());
    operation.bits = 8 * element_bytes(store.getValueOperand()->getType());
    operation.inputs.push_back(operand(store.getValueOperand()));
    add(std::move(operation), nullptr, 0);
  }

  void visitICmpInst(llvm::ICmpInst& comparison) {
    add_select(test(&comparison), {.constant = 1}, {.constant = 0}, comparison);
  }

  void visitSelectInst(llvm::SelectInst& select) {
    add_select(test(select.getCondition()), operand(select.getTrueValue()),
               operand(select.getFalseValue()), select);
  }

  void visitIntrinsicInst(llvm::IntrinsicInst& call) {
    Value* const first = call.getArgOperand(0);
    Value* const last = call.getArgOperand(call.arg_size() - 1);
    if (const auto* const extreme = dyn_cast<llvm::MinMaxIntrinsic>(&call)) {
      return add_select(compare(extreme->getPredicate(), first, last), operand(first),
                        operand(last), call);
    }
    require(bits_of(first->getType()) == 64);
    switch (call.getIntrinsicID()) {
      case llvm::Intrinsic::fshr:
        require(first == call.getArgOperand(1) && llvm::isa<llvm::ConstantInt>(last));
        return add_arithmetic(Opcode::rotate_right, call, last);
      case llvm::Intrinsic::sadd_with_overflow:
        return add_arithmetic(Opcode::add, call, last, 2);
      case llvm::Intrinsic::ssub_with_overflow:
        return add_arithmetic(Opcode::subtract, call, last, 2);
      case llvm::Intrinsic::smul_with_overflow:
        return add_arithmetic(Opcode::multiply, call, last, 2);
      default:
        return require(false);
    }
  }

  void visitCallInst(llvm::CallInst& call) {
    if (call.getCallingConv() != target::calling_convention) return require(false);
    Operation operation{.opcode = call.isMustTailCall() ? Opcode::tail_call : Opcode::call};
    operation.inputs.reserve(call.getNumOperands());
    for (const Value* input : call.operands()) operation.inputs.push_back(operand(input));
    add(std::move(operation), &call,
        call.isMustTailCall() ? 0 : call.getType()->getStructNumElements());
  }

  void visitReturnInst(llvm::ReturnInst& exit) {
    if (exit.getParent()->getTerminatingMustTailCall() != nullptr) return;
    const Value* const results = exit.getReturnValue();
    if (results == nullptr || !results->getType()->isStructTy()) return require(false);
    Operation operation{.opcode = Opcode::finish};
    for (unsigned i = 0; i < results->getType()->getStructNumElements(); ++i)
      operation.inputs.push_back(member(results, i));
    add(std::move(operation), nullptr, 0);
  }

  void visitUnreachableInst(llvm::UnreachableInst&) { add({.opcode = Opcode::trap}, nullptr, 0); }

  // The first edge is the likelier one.
  void visitBranchInst(llvm::BranchInst& branch) {
    Operation operation{.opcode = Opcode::jump};
    if (branch.isUnconditional()) {
      add_edge(branch, branch.getSuccessor(0));
    } else {
      operation = test(branch.getCondition());
      std::uint64_t taken = 0;
      std::uint64_t not_taken = 0;
      const bool swaps = llvm::extractBranchWeights(branch, taken, not_taken) && taken > not_taken;
      if (swaps) operation.condition.invert();
      add_edge(branch, branch.getSuccessor(swaps ? 0 : 1));
      add_edge(branch, branch.getSuccessor(swaps ? 1 : 0));
    }
    add(std::move(operation), nullptr, 0);
  }

  void visitSwitchInst(llvm::SwitchInst& choice) {
    llvm::SmallDenseMap<const llvm::BasicBlock*, std::uint32_t> edges;
    const auto edge_to = [&](const llvm::BasicBlock* target) {
      const auto [edge, is_new] = edges.try_emplace(target, edges.size());
      if (is_new) add_edge(choice, target);
      return edge->second;
    };
    edge_to(choice.getDefaultDest());
    for (const auto& one : choice.cases())
      block_->cases.emplace_back(one.getCaseValue()->getZExtValue(),
                                 edge_to(one.getCaseSuccessor()));
    std::ranges::sort(block_->cases);
    add({.opcode = Opcode::choose, .inputs = {operand(choice.getCondition())}}, nullptr, 0);
  }

private:
  const Operation& add(Operation operation, const Value* source, std::size_t result_count = 1) {
    operation.first_result = Variable{code_.variable_count};
    operation.result_count = static_cast<std::uint8_t>(result_count);
    code_.variable_count += result_count;
    if (source != nullptr) variables_[source] = operation.first_result;
    return block_->operations.emplace_back(std::move(operation));
  }

  void add_arithmetic(Opcode opcode, const llvm::Instruction& source, const Value* second,
                      std::size_t result_count = 1) {
    add({.opcode = opcode,
         .bits = bits_of(second->getType()),
         .inputs = {operand(source.getOperand(0)), operand(second)}},
        &source, result_count);
  }

  void add_select(Operation test, Operand chosen, Operand otherwise, const Value& source) {
    test.opcode = Opcode::select;
    test.inputs.append({chosen, otherwise});
    add(std::move(test), &source);
  }

  void add_edge(const llvm::Instruction& branch, const llvm::BasicBlock* target) {
    Edge& edge = block_->edges.emplace_back(Edge{blocks_[target]});
    for (const llvm::PHINode& phi : target->phis())
      edge.arguments.push_back(operand(phi.getIncomingValueForBlock(branch.getParent())));
  }

  LinearCode code_;
  Block* block_ = nullptr;
  llvm::DenseMap<const llvm::BasicBlock*, BlockId> blocks_;
};

void drop_unused_operations(LinearCode& code) {
  std::vector<bool> is_used(code.variable_count);
  const auto use = [&](const auto& operands) {
    for (const Operand& operand : operands) {
      if (operand.variable) is_used[operand.variable.index()] = true;
    }
  };
  for (Block& block : llvm::reverse(code.blocks)) {
    for (const Edge& edge : block.edges) use(edge.arguments);
    auto kept = block.operations.rbegin();
    for (Operation& operation : llvm::reverse(block.operations)) {
      if (operation.is_pure() && !is_used[operation.result().index()] &&
          !is_used[operation.result(operation.result_count - 1).index()]) {
        continue;
      }
      use(operation.inputs);
      if (&*kept != &operation) *kept = std::move(operation);
      ++kept;
    }
    block.operations.erase(block.operations.begin(), kept.base());
  }
}

}  // namespace

std::optional<LinearCode> select_operations(const llvm::Function& function) {
  std::optional<LinearCode> code = Selector(function).take();
  if (code) drop_unused_operations(*code);
  return code;
}

}  // namespace setjit::jit::baseline
