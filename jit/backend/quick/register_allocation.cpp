#include "jit/backend/quick/register_allocation.hpp"

#include <algorithm>

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/STLExtras.h>

namespace setjit::jit::quick {
namespace {

/// Five times the registers, so nearly all of these are in slots anyway.
constexpr std::size_t largest_live_set = 64;

struct Liveness {
  /// By block: the variables from other blocks that are alive at its start.
  std::vector<llvm::SmallVector<Variable, 8>> live_in;
  llvm::BitVector has_own_slot;  ///< By variable. `live_in` may lack these.
};

/// Walks back from each variable's uses to its definition.
Liveness find_liveness(const LinearCode& code) {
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
    for (const BranchTarget& edge : block.edges) {
      use(edge.arguments);
      predecessors[edge.target.index()].push_back(id);
    }
  }

  // With the uses of one variable together, a set that has it has it last.
  std::ranges::sort(uses);
  Liveness found{.has_own_slot = llvm::BitVector(code.variable_count)};
  found.live_in.resize(code.blocks.size());
  std::vector<BlockId> open;
  for (const auto& [variable, user] : uses) {
    for (open = {user}; !open.empty() && !found.has_own_slot[variable.index()];) {
      const BlockId block = open.back();
      open.pop_back();
      auto& live = found.live_in[block.index()];
      if (block == homes[variable.index()] || (!live.empty() && live.back() == variable)) continue;
      if (live.size() == largest_live_set) {
        found.has_own_slot.set(variable.index());
        break;
      }
      live.push_back(variable);
      llvm::append_range(open, predecessors[block.index()]);
    }
  }
  return found;
}

class Allocator {
public:
  explicit Allocator(LinearCode& code)
      : code_(code),
        liveness_(find_liveness(code)),
        facts_(code.variable_count),
        allocation_{std::vector<Location>(code.variable_count)} {}

  Allocation run() {
    for (std::size_t i = code_.blocks.size(); i-- > 0;) study(BlockId{i});
    for (std::size_t i = 0; i < code_.blocks.size(); ++i) assign(BlockId{i});
    for (const unsigned variable : liveness_.has_own_slot.set_bits())
      allocation_.locations[variable] = Location{register_count + allocation_.slot_count++};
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
    for (const BranchTarget& edge : block.edges) {
      for (const Variable variable : liveness_.live_in[edge.target.index()]) revive(variable);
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
    taken_.clear();
    taken_.resize(register_count);
    lowest_free_slot_ = register_count;
    for (const Variable variable : liveness_.live_in[id.index()]) take(allocation_[variable]);
    for (const Variable parameter : block.parameters) place(parameter, {});
    for (const Variable parameter : block.parameters) free_if_unused(parameter);
    for (const Operation& operation : block.operations) {
      for (const Operand& input : operation.inputs) {
        if (input.is_last_use) release(allocation_[input.variable]);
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
    if (!facts(variable).is_used) release(allocation_[variable]);
  }

  // A variable with a slot of its own has no location until the end.
  void take(Location location) {
    if (!location) return;
    if (location.index() >= taken_.size()) {
      taken_.resize(location.index() + 1);
      allocation_.slot_count = std::max(allocation_.slot_count, taken_.size() - register_count);
    }
    taken_.set(location.index());
  }
  void release(Location location) {
    if (!location) return;
    taken_.reset(location.index());
    if (location.index() >= register_count)
      lowest_free_slot_ = std::min(lowest_free_slot_, location.index());
  }

  void place(Variable variable, Variable source) {
    if (liveness_.has_own_slot[variable.index()]) return;
    const Location location = facts(variable).crosses_call ? free_slot() : choose(variable, source);
    take(location);
    allocation_.locations[variable.index()] = location;
  }

  Location choose(Variable variable, Variable source) {
    const auto location_of = [&](Variable other) {
      return other ? allocation_[other] : Location{};
    };
    for (const Location preferred :
         {facts(variable).wanted, location_of(facts(variable).partner), location_of(source)}) {
      if (preferred && preferred.index() < allocated_registers && !taken_[preferred.index()]) {
        return preferred;
      }
    }
    // The first registers are those that every call needs.
    const int last = taken_.find_last_unset_in(0, allocated_registers);
    return last >= 0 ? Location{static_cast<std::size_t>(last)} : free_slot();
  }

  Location free_slot() {
    const int first = taken_.find_first_unset_in(lowest_free_slot_, taken_.size());
    lowest_free_slot_ = first >= 0 ? first : taken_.size();
    return Location{lowest_free_slot_};
  }

  LinearCode& code_;
  const Liveness liveness_;
  std::vector<Facts> facts_;
  Allocation allocation_;
  llvm::BitVector taken_;                            ///< By location.
  std::uint32_t lowest_free_slot_ = register_count;  ///< All below it are taken.
};

}  // namespace

Allocation allocate_registers(LinearCode& code) { return Allocator(code).run(); }

}  // namespace setjit::jit::quick
