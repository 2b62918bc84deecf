// The last pass of the quick compiler: the order of the blocks, and x86-64 for control flow.

#include "jit/backend/quick/encoder.hpp"

#include <array>
#include <deque>
#include <span>

#include <llvm/ADT/STLExtras.h>

#include "jit/backend/quick/assembler.hpp"

namespace setjit::jit::quick {
namespace {

using llvm::CmpInst;
using Xbyak::Label;
using Xbyak::Reg64;

/// Up to so many cases are compared one by one, and more are halved first.
constexpr std::size_t most_cases_in_a_row = 4;

class Encoder : Assembler {
public:
  Encoder(const LinearCode& code, const Allocation& allocation)
      : Assembler(allocation),
        code_(code),
        labels_(code.blocks.size()),
        is_placed_(code.blocks.size()) {}

  /// A block is followed by its likeliest successor, unless that has its place already.
  void append_to(std::vector<std::uint8_t>& bytes) {
    for (std::size_t first = 0; first < code_.blocks.size(); ++first) {
      for (BlockId id{first}; id && !is_placed_[id.index()];) id = encode_block(id);
    }
    for (Detour& detour : detours_) {
      L(detour.label);
      if (const BlockId next = follow(*detour.edge)) jmp(labels_[next.index()]);
    }
    while (getSize() % function_alignment != 0) int3();
    ready();
    bytes.insert(bytes.end(), getCode(), getCode() + getSize());
  }

private:
  /// The moves on an edge that a conditional jump takes.
  struct Detour {
    Label label;
    const BranchTarget* edge;
  };

  /// Returns the block into which it falls through, if any.
  BlockId encode_block(BlockId id) {
    const Block& block = code_.blocks[id.index()];
    is_placed_[id.index()] = true;
    L(labels_[id.index()]);
    for (const Operation& operation : block.operations) encode_operation(block, operation);
    if (block.edges.empty()) return {};
    const BlockId next = follow(block.edges.front());
    if (is_placed_[next.index()]) jmp(labels_[next.index()]);
    return next;
  }

  void encode_operation(const Block& block, const Operation& operation) {
    switch (operation.opcode) {
      case Opcode::select:
        return encode_select(operation);
      case Opcode::enter:
        if (allocation_.slot_count != 0) sub(rsp, frame_bytes());
        return receive(operation);
      case Opcode::call:
        pass(operation);
        call(register_at(second_spare));
        return receive(operation);
      case Opcode::tail_call:
      case Opcode::finish:
        pass(operation);
        if (allocation_.slot_count != 0) add(rsp, frame_bytes());
        return operation.opcode == Opcode::finish ? ret() : jmp(register_at(second_spare));
      case Opcode::branch:
        compare(operation);
        return jump_if(operation.condition.predicate, label_of(block.edges[1]));
      case Opcode::choose:
        return encode_choice(block, in_register(operation.inputs[0], first_spare));
      case Opcode::trap:
        return ud2();
      case Opcode::jump:
        return;
      default:
        return compute(operation);
    }
  }

  std::uint32_t frame_bytes() const { return allocation_.slot_count * sizeof(std::uint64_t); }

  void pass(const Operation& operation) {
    Moves moves;
    for (const auto& [index, input] : llvm::enumerate(operation.inputs)) {
      const bool is_callee =
          operation.opcode != Opcode::finish && index + 1 == operation.inputs.size();
      add_move(moves, is_callee ? second_spare : Location{index}, input);
    }
    move_all(std::move(moves));
  }
  /// The allocator leaves a result in the register in which it arrives, or else gives it a slot.
  void receive(const Operation& operation) {
    for (unsigned i = 0; i < operation.result_count; ++i)
      move({allocation_[operation.result(i)], Location{i}});
  }

  void jump_if(CmpInst::Predicate predicate, const Label& target) {
    using Jump = void (CodeGenerator::*)(const Label&, LabelType);
    // In the order of LLVM's predicates.
    static constexpr std::array<Jump, 10> jumps{
        &Encoder::je,  &Encoder::jne, &Encoder::ja,  &Encoder::jae, &Encoder::jb,
        &Encoder::jbe, &Encoder::jg,  &Encoder::jge, &Encoder::jl,  &Encoder::jle};
    static_assert(CmpInst::ICMP_SLE - CmpInst::ICMP_EQ == jumps.size() - 1);
    (this->*jumps[predicate - CmpInst::ICMP_EQ])(target, T_AUTO);
  }

  void encode_select(const Operation& operation) {
    Label chosen;
    Label done;
    compare(operation);
    jump_if(operation.condition.predicate, chosen);
    move(allocation_[operation.result()], operation.inputs[3]);
    jmp(done, T_SHORT);
    L(chosen);
    move(allocation_[operation.result()], operation.inputs[2]);
    L(done);
  }

  void encode_choice(const Block& block, const Reg64& value) {
    std::vector<const Label*> targets;
    targets.reserve(block.edges.size());
    for (const BranchTarget& edge : block.edges) targets.push_back(&label_of(edge));
    search(value, block.cases, targets);
  }

  /// Falls through where no case applies.
  void search(const Reg64& value, std::span<const Block::Case> cases,
              std::span<const Label* const> targets) {
    const auto compare_with = [&](const Block::Case& one) {
      const Operand key{.constant = one.first};
      is_immediate(key, 64) ? cmp(value, static_cast<std::uint32_t>(one.first))
                            : cmp(value, in_register(key, second_spare));
      je(*targets[one.second]);
    };
    if (cases.size() <= most_cases_in_a_row) {
      for (const Block::Case& one : cases) compare_with(one);
      return;
    }
    const std::size_t middle = cases.size() / 2;
    Label higher;
    compare_with(cases[middle]);
    ja(higher);
    search(value, cases.first(middle), targets);
    jmp(*targets.front());
    L(higher);
    search(value, cases.subspan(middle + 1), targets);
  }

  Moves moves_on(const BranchTarget& edge) const {
    Moves moves;
    for (const auto& [parameter, argument] :
         llvm::zip(code_.blocks[edge.target.index()].parameters, edge.arguments)) {
      add_move(moves, allocation_[parameter], argument);
    }
    return moves;
  }
  BlockId follow(const BranchTarget& edge) {
    move_all(moves_on(edge));
    return edge.target;
  }
  const Label& label_of(const BranchTarget& edge) {
    if (moves_on(edge).empty()) return labels_[edge.target.index()];
    Detour& detour = detours_.emplace_back();
    detour.edge = &edge;
    return detour.label;
  }

  const LinearCode& code_;
  std::vector<Label> labels_;  ///< By block.
  std::vector<bool> is_placed_;
  std::deque<Detour> detours_;
};

}  // namespace

void encode(const LinearCode& code, const Allocation& allocation,
            std::vector<std::uint8_t>& bytes) {
  Encoder(code, allocation).append_to(bytes);
}

}  // namespace setjit::jit::quick
