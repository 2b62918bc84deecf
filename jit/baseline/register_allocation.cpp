#include "jit/baseline/register_allocation.hpp"

#include <algorithm>

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/STLExtras.h>

namespace setjit::jit::baseline {
namespace {

using LiveSets = std::vector<llvm::SmallVector<Variable, 8>>;

/// By block: the variables from other blocks that are alive at its start. Each is found by a walk
/// back from its uses to its definition.
LiveSets find_live_in(const LinearCode& code) {
  std::vector<BlockId> homes(code.variable_count);
  std::vector<llvm::SmallVector<BlockId, 2>> predecessors(code.blocks.size());
  std::vector<std::pair<Variable, BlockId>> uses;
  for (const auto& [index, block] : llvm::enumerate(code.blocks)) {
    const BlockId id{index};
    const auto use = [&](const auto& operands) {
      for (const Operand& operand : operands) {
        if (operand.variable && homes[operand.variable.index()] != id)
          uses.emplace_back(operand.variable, id);
      }
    };
    for (const Variable parameter : block.parameters) homes[parameter.index()] = id;
    for (const Operation& operation : block.operations) {
      use(operation.inputs);
      for (unsigned i = 0; i < operation.result_count; ++i) homes[operation.result(i).index()] = id;
    }
    for (const Edge& edge : block.edges) {
      use(edge.arguments);
      predecessors[edge.target.index()].push_back(id);
    }
  }

  // With the uses of one variable together, a set that has it has it last.
  std::ranges::sort(uses);
  LiveSets live_in(code.blocks.size());
  std::vector<BlockId> open;
  for (const auto& [variable, user] : uses) {
    for (open.push_back(user); !open.empty();) {
      const BlockId block = open.back();
      open.pop_back();
      auto& live = live_in[block.index()];
      if (block == homes[variable.index()] || (!live.empty() && live.back() == variable)) continue;
      live.push_back(variable);
      llvm::append_range(open, predecessors[block.index()]);
    }
  }
  return live_in;
}

class Allocator {
public:
  explicit Allocator(LinearCode& code)
      : code_(code),
        live_in_(find_live_in(code)),
        facts_(code.variable_count),
        allocation_{std::vector<Location>(code.variable_count)} {}

  Allocation run() {
    for (std::size_t i = code_.blocks.size(); i-- > 0;) study(BlockId{i});
    for (std::size_t i = 0; i < code_.blocks.size(); ++i) assign(BlockId{i});
    allocation_.slot_count = taken_.size() - target::register_count;
    return std::move(allocation_);
  }

private:
  struct Facts {
    BlockId alive_in;  ///< During `study`: it is alive at the present point of this block.
    bool is_used = false;
    bool crosses_call = false;
    Location wanted;   ///< Where a call or a return will need it.
    Variable partner;  ///< It is moved to or from that one on an edge.
  };

  Facts& facts(Variable variable) { return facts_[variable.index()]; }

  /// Walks a block backwards, to find last uses, the variables that cross calls, and preferences.
  void study(BlockId id) {
    Block& block = code_.blocks[id.index()];
    llvm::SmallVector<Variable, 32> since_call;
    const auto revive = [&](Variable variable) {
      facts(variable).is_used = true;
      if (std::exchange(facts(variable).alive_in, id) == id) return false;
      since_call.push_back(variable);
      return true;
    };
    for (const Edge& edge : block.edges) {
      for (const Variable variable : live_in_[edge.target.index()]) revive(variable);
      const auto& parameters = code_.blocks[edge.target.index()].parameters;
      for (const auto& [argument, parameter] : llvm::zip(edge.arguments, parameters)) {
        if (!argument.variable) continue;
        revive(argument.variable);
        prefer(argument.variable, facts(parameter).wanted);
        facts(argument.variable).partner = parameter;
        if (edge.target > id) facts(parameter).partner = argument.variable;
      }
    }
    for (Operation& operation : llvm::reverse(block.operations)) {
      for (unsigned i = 0; i < operation.result_count; ++i)
        facts(operation.result(i)).alive_in = {};
      if (operation.opcode == Opcode::call) {
        for (const Variable variable : std::exchange(since_call, {}))
          facts(variable).crosses_call |= facts(variable).alive_in == id;
      }
      const bool passes = operation.opcode == Opcode::call ||
                          operation.opcode == Opcode::tail_call ||
                          operation.opcode == Opcode::finish;
      for (auto&& [index, input] : llvm::enumerate(operation.inputs)) {
        if (!input.variable) continue;
        input.is_last_use = revive(input.variable);
        if (passes) prefer(input.variable, Location{index});
      }
    }
  }

  void prefer(Variable variable, Location location) {
    if (!facts(variable).wanted) facts(variable).wanted = location;
  }

  void assign(BlockId id) {
    const Block& block = code_.blocks[id.index()];
    taken_.reset();
    for (const Variable variable : live_in_[id.index()]) taken_.set(allocation_[variable].index());
    for (const Variable parameter : block.parameters) place(parameter, {});
    for (const Variable parameter : block.parameters) free_if_unused(parameter);
    for (const Operation& operation : block.operations) {
      for (const Operand& input : operation.inputs) {
        if (input.is_last_use) taken_.reset(allocation_[input.variable].index());
      }
      const bool receives = operation.opcode == Opcode::enter || operation.opcode == Opcode::call;
      for (unsigned i = 0; i < operation.result_count; ++i) {
        // A result stays where it arrives. That of arithmetic is best made from the first input.
        if (receives) facts(operation.result(i)).wanted = Location{i};
        place(operation.result(i), receives ? Variable{} : operation.inputs.front().variable);
      }
      for (unsigned i = 0; i < operation.result_count; ++i) free_if_unused(operation.result(i));
    }
  }

  void free_if_unused(Variable variable) {
    if (!facts(variable).is_used) taken_.reset(allocation_[variable].index());
  }

  void place(Variable variable, Variable source) {
    const Location location = facts(variable).crosses_call ? free_slot() : choose(variable, source);
    taken_.set(location.index());
    allocation_.locations[variable.index()] = location;
  }

  Location choose(Variable variable, Variable source) {
    const auto location_of = [&](Variable other) {
      return other ? allocation_[other] : Location{};
    };
    for (const Location preferred :
         {facts(variable).wanted, location_of(facts(variable).partner), location_of(source)}) {
      if (preferred && preferred.index() < target::allocated_registers &&
          !taken_[preferred.index()]) {
        return preferred;
      }
    }
    // The first registers are those that every call needs.
    const int last = taken_.find_last_unset_in(0, target::allocated_registers);
    return last >= 0 ? Location{static_cast<std::size_t>(last)} : free_slot();
  }

  Location free_slot() {
    const int first = taken_.find_first_unset_in(target::register_count, taken_.size());
    if (first >= 0) return Location{static_cast<std::size_t>(first)};
    taken_.push_back(false);
    return Location{taken_.size() - std::size_t{1}};
  }

  LinearCode& code_;
  const LiveSets live_in_;
  std::vector<Facts> facts_;
  Allocation allocation_;
  llvm::BitVector taken_{target::register_count};  ///< By location.
};

}  // namespace

Allocation allocate_registers(LinearCode& code) { return Allocator(code).run(); }

}  // namespace setjit::jit::baseline
