#include "jit/backend/quick/assembler.hpp"

#include <algorithm>
#include <array>

namespace setjit::jit::quick {

using Xbyak::Reg64;

Assembler::Assembler(const Allocation& allocation)
    : CodeGenerator(Xbyak::DEFAULT_MAX_CODE_SIZE, Xbyak::AutoGrow, this), allocation_(allocation) {
  setDefaultJmpNEAR(true);
}

Reg64 Assembler::register_at(Location location) {
  // runtime/arch/transfer_x86_64.S has the same order.
  static constexpr std::array<int, register_count> codes{
      Reg64::RAX, Reg64::RCX, Reg64::RDX, Reg64::RDI, Reg64::RSI, Reg64::R8,  Reg64::R9, Reg64::R12,
      Reg64::R13, Reg64::R14, Reg64::R15, Reg64::RBX, Reg64::RBP, Reg64::R10, Reg64::R11};
  return Reg64(codes[location.index()]);
}

Xbyak::Address Assembler::slot_at(Location location) const {
  return qword[rsp + (location.index() - register_count) * sizeof(std::uint64_t)];
}

bool Assembler::is_immediate(const Operand& operand, unsigned bits) {
  return !operand.variable &&
         (bits <= 32 || llvm::isInt<32>(static_cast<std::int64_t>(operand.constant)));
}

Reg64 Assembler::in_register(const Operand& operand, Location spare) {
  if (is_register(location_of(operand))) return register_at(location_of(operand));
  move(spare, operand);
  return register_at(spare);
}

void Assembler::move(const Move& one) {
  if (one.to == one.from) return;
  if (!is_register(one.to)) {
    const Location from = is_register(one.from) ? one.from : second_spare;
    move({from, one.from, one.constant});
    mov(slot_at(one.to), register_at(from));
  } else if (!one.from) {
    mov(register_at(one.to), one.constant);
  } else if (is_register(one.from)) {
    mov(register_at(one.to), register_at(one.from));
  } else {
    mov(register_at(one.to), slot_at(one.from));
  }
}

void Assembler::move_all(Moves at_once) {
  if (at_once.empty()) return;
  for (const Move& one : sequence(std::move(at_once), first_spare)) move(one);
}

void Assembler::add_move(Moves& moves, Location to, const Operand& from) const {
  if (!from.is_undefined && to != location_of(from))
    moves.push_back({to, location_of(from), from.constant});
}

Reg64 Assembler::work(const Operation& operation) const {
  const Location location = allocation_[operation.result()];
  return register_at(is_register(location) ? location : first_spare);
}

void Assembler::keep(Variable result, const Reg64& made) {
  const Location location = allocation_[result];
  if (!is_register(location)) {
    mov(slot_at(location), made);
  } else if (register_at(location) != made) {
    mov(register_at(location), made);
  }
}

void Assembler::compute(const Operation& operation) {
  const Operand& first = operation.inputs.front();
  const Operand& last = operation.inputs.back();
  switch (operation.opcode) {
    case Opcode::load:
      return load(operation);
    case Opcode::store:
      return store(operation);
    case Opcode::divide:
      return divide(operation);
    case Opcode::truncate:
      mov(work(operation).cvt32(), in_register(first, first_spare).cvt32());
      break;
    case Opcode::index:
      lea(work(operation), ptr[in_register(first, first_spare) +
                               in_register(last, second_spare) * operation.displacement]);
      break;
    case Opcode::add:
      if (operation.result_count != 1 || operation.bits != 64 || !is_immediate(last, 64))
        return compute_in_place(operation);
      lea(work(operation), ptr[in_register(first, first_spare) + last.constant]);
      break;
    default:
      return compute_in_place(operation);
  }
  keep(operation.result(), work(operation));
}

/// For an instruction that overwrites its first operand.
void Assembler::compute_in_place(const Operation& operation) {
  const Operand& right = operation.inputs[1];
  const int bits = std::max<int>(operation.bits, 32);
  const Location wanted = allocation_[operation.result()];
  const Location made = is_register(wanted) && wanted != location_of(right) ? wanted : first_spare;
  move(made, operation.inputs[0]);
  const Xbyak::Reg target = register_at(made).changeBit(bits);
  if (is_immediate(right, bits) && operation.opcode != Opcode::multiply) {
    apply(operation.opcode, target, static_cast<std::uint32_t>(right.constant));
  } else {
    apply(operation.opcode, target, in_register(right, second_spare).changeBit(bits));
  }
  keep(operation.result(), register_at(made));
  if (operation.result_count == 1) return;
  const Reg64 overflow = register_at(second_spare);
  seto(overflow.cvt8());
  movzx(overflow.cvt32(), overflow.cvt8());
  keep(operation.result(1), overflow);
}

/// `Source` is a register, or an immediate. A shift has only the latter.
template <class Source>
void Assembler::apply(Opcode opcode, const Xbyak::Reg& target, const Source& source) {
  if (opcode == Opcode::add) add(target, source);
  if (opcode == Opcode::subtract) sub(target, source);
  if (opcode == Opcode::bit_and) and_(target, source);
  if (opcode == Opcode::bit_or) or_(target, source);
  if (opcode == Opcode::bit_xor) xor_(target, source);
  if constexpr (std::is_integral_v<Source>) {
    if (opcode == Opcode::shift_left) shl(target, static_cast<int>(source));
    if (opcode == Opcode::shift_right) shr(target, static_cast<int>(source));
    if (opcode == Opcode::shift_right_signed) sar(target, static_cast<int>(source));
    if (opcode == Opcode::rotate_right) ror(target, static_cast<int>(source));
  } else if (opcode == Opcode::multiply) {
    imul(target, source);
  }
}

/// The instruction has two fixed registers, whose values wait on the stack meanwhile.
void Assembler::divide(const Operation& operation) {
  move(first_spare, operation.inputs[0]);
  move(second_spare, operation.inputs[1]);
  push(rax);
  push(rdx);
  mov(rax, register_at(first_spare));
  xor_(edx, edx);
  div(register_at(second_spare));
  mov(register_at(first_spare), rax);
  pop(rdx);
  pop(rax);
  keep(operation.result(), register_at(first_spare));
}

Xbyak::Address Assembler::memory(const Operation& operation) {
  const Reg64 base = in_register(operation.inputs[0], first_spare);
  return Xbyak::AddressFrame(operation.bits)[base + operation.displacement];
}

void Assembler::load(const Operation& operation) {
  const Reg64 target = work(operation);
  if (operation.bits < 32) {
    movzx(target.cvt32(), memory(operation));
  } else {
    mov(target.changeBit(operation.bits), memory(operation));
  }
  keep(operation.result(), target);
}

void Assembler::store(const Operation& operation) {
  const Operand& value = operation.inputs[1];
  const Xbyak::Address place = memory(operation);
  if (is_immediate(value, operation.bits)) {
    mov(place, value.constant);
  } else {
    mov(place, in_register(value, second_spare).changeBit(operation.bits));
  }
}

void Assembler::compare(const Operation& operation) {
  const int bits = std::max<int>(operation.bits, 32);
  const Xbyak::Reg left = in_register(operation.inputs[0], first_spare).changeBit(bits);
  const auto with = [&](const auto& right) {
    operation.condition.tests_bits ? test(left, right) : cmp(left, right);
  };
  if (const Operand& right = operation.inputs[1]; is_immediate(right, bits)) {
    with(static_cast<std::uint32_t>(right.constant));
  } else {
    with(in_register(right, second_spare).changeBit(bits));
  }
}

}  // namespace setjit::jit::quick
