#include "jit/backend/quick/selection.hpp"

#include <algorithm>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/InstVisitor.h>
#include <llvm/IR/ProfDataUtils.h>

#include "jit/backend/quick/folder.hpp"

namespace setjit::jit::quick {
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
      for (const llvm::PHINode& phi : source->phis())
        variables_[&phi] = block.parameters.emplace_back(code_.variable_count++);
    }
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
    for (const llvm::BasicBlock* target : order) add_arguments(*target);
  }

  LinearCode take() { return std::move(code_); }

  void visitInstruction(llvm::Instruction&) { llvm_unreachable("it is not accepted"); }
  // `operand` looks through these.
  void visitPHINode(llvm::PHINode&) {}
  void visitExtractValueInst(llvm::ExtractValueInst&) {}
  void visitInsertValueInst(llvm::InsertValueInst&) {}
  void visitZExtInst(llvm::ZExtInst&) {}
  void visitIntToPtrInst(llvm::IntToPtrInst&) {}
  void visitPtrToIntInst(llvm::PtrToIntInst&) {}

  void visitTruncInst(llvm::TruncInst& cast) {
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
    add_arithmetic(found->second, binary, binary.getOperand(1));
  }

  void visitGetElementPtrInst(llvm::GetElementPtrInst& gep) {
    if (offset_of(gep)) {
      const Operation place = access(Opcode::add, &gep);
      const auto offset = static_cast<std::uint64_t>(std::int64_t{place.displacement});
      add({.opcode = Opcode::add, .inputs = {place.inputs[0], {.constant = offset}}}, &gep);
      return;
    }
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
    switch (call.getIntrinsicID()) {
      case llvm::Intrinsic::fshr:
        return add_arithmetic(Opcode::rotate_right, call, last);
      case llvm::Intrinsic::sadd_with_overflow:
        return add_arithmetic(Opcode::add, call, last, 2);
      case llvm::Intrinsic::ssub_with_overflow:
        return add_arithmetic(Opcode::subtract, call, last, 2);
      case llvm::Intrinsic::smul_with_overflow:
        return add_arithmetic(Opcode::multiply, call, last, 2);
      default:
        return visitInstruction(call);
    }
  }

  void visitCallInst(llvm::CallInst& call) {
    Operation operation{.opcode = call.isMustTailCall() ? Opcode::tail_call : Opcode::call};
    operation.inputs.reserve(call.getNumOperands());
    for (const Value* input : call.operands()) operation.inputs.push_back(operand(input));
    add(std::move(operation), &call,
        call.isMustTailCall() ? 0 : call.getType()->getStructNumElements());
  }

  void visitReturnInst(llvm::ReturnInst& exit) {
    if (exit.getParent()->getTerminatingMustTailCall() != nullptr) return;
    const Value* const results = exit.getReturnValue();
    Operation operation{.opcode = Opcode::finish};
    for (unsigned i = 0; i < results->getType()->getStructNumElements(); ++i)
      operation.inputs.push_back(member(results, i));
    add(std::move(operation), nullptr, 0);
  }

  void visitUnreachableInst(llvm::UnreachableInst&) { add({.opcode = Opcode::trap}, nullptr, 0); }

  // The first edge is the likelier one.
  void visitBranchInst(llvm::BranchInst& branch) {
    Operation operation{.opcode = Opcode::jump};
    if (branch.isUnconditional() || branch.getSuccessor(0) == branch.getSuccessor(1)) {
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
    if (llvm::isa<llvm::PHINode>(target->front()))
      edges_[{branch.getParent(), target}] = block_->edges.size();
    block_->edges.push_back({blocks_[target]});
  }

  /// Asking a phi about each of its edges would take time in the square of their number.
  void add_arguments(const llvm::BasicBlock& target) {
    for (std::size_t index = 0; const llvm::PHINode& phi : target.phis()) {
      for (const auto& [source, value] : llvm::zip(phi.blocks(), phi.incoming_values())) {
        const auto edge = edges_.find({source, &target});
        if (edge == edges_.end()) continue;
        auto& arguments = code_.blocks[blocks_[source].index()].edges[edge->second].arguments;
        if (arguments.size() == index) arguments.push_back(operand(value));
      }
      ++index;
    }
  }

  LinearCode code_;
  Block* block_ = nullptr;
  llvm::DenseMap<const llvm::BasicBlock*, BlockId> blocks_;
  /// By source and target, where that has phis: the place of the one edge among the source's.
  llvm::DenseMap<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>, std::size_t> edges_;
};

void drop_unused_operations(LinearCode& code) {
  std::vector<bool> is_used(code.variable_count);
  const auto use = [&](const auto& operands) {
    for (const Operand& operand : operands) {
      if (operand.variable) is_used[operand.variable.index()] = true;
    }
  };
  for (Block& block : llvm::reverse(code.blocks)) {
    for (const BranchTarget& edge : block.edges) use(edge.arguments);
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

LinearCode select_operations(const llvm::Function& function) {
  LinearCode code = Selector(function).take();
  drop_unused_operations(code);
  return code;
}

}  // namespace setjit::jit::quick
