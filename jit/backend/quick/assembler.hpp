// x86-64 for moves between locations, and for the operations that leave control alone.
//
// Operations work on registers. A constant that is too large for an instruction, and a variable
// that has a slot, pass through one of two spare registers that the allocator leaves free.
#pragma once

#include <cstdint>

#include <xbyak/xbyak.h>

#include "jit/backend/quick/moves.hpp"

namespace setjit::jit::quick {

/// The code is copied before it runs, so its buffer is plain memory.
struct PlainMemory : Xbyak::Allocator {
  std::uint8_t* alloc(std::size_t size) override { return new std::uint8_t[size]; }
  void free(std::uint8_t* memory) override { delete[] memory; }
  bool useProtect() const override { return false; }
};

class Assembler : PlainMemory, protected Xbyak::CodeGenerator {
protected:
  static constexpr Location first_spare{allocated_registers};
  static constexpr Location second_spare{allocated_registers + 1};

  explicit Assembler(const Allocation& allocation);

  static Xbyak::Reg64 register_at(Location location);
  static bool is_immediate(const Operand& operand, unsigned bits);
  Location location_of(const Operand& operand) const {
    return operand.variable ? allocation_[operand.variable] : Location{};
  }
  /// The operand's own register, or else `spare`, which gets its value.
  Xbyak::Reg64 in_register(const Operand& operand, Location spare);

  /// A move leaves the flags alone. One to a slot may use the second spare register.
  void move(const Move& one);
  void move(Location to, const Operand& from) { move({to, location_of(from), from.constant}); }
  void move_all(Moves at_once);
  void add_move(Moves& moves, Location to, const Operand& from) const;

  /// For a store, or any pure operation but `select`.
  void compute(const Operation& operation);
  /// Sets the flags from an operation's first two inputs.
  void compare(const Operation& operation);

  const Allocation& allocation_;

private:
  static bool is_register(Location location) { return location.index() < register_count; }
  Xbyak::Address slot_at(Location location) const;
  /// The register in which an operation makes its result, for `keep`.
  Xbyak::Reg64 work(const Operation& operation) const;
  void keep(Variable result, const Xbyak::Reg64& made);

  void compute_in_place(const Operation& operation);
  template <class Source>
  void apply(Opcode opcode, const Xbyak::Reg& target, const Source& source);
  void divide(const Operation& operation);
  Xbyak::Address memory(const Operation& operation);
  void load(const Operation& operation);
  void store(const Operation& operation);
};

}  // namespace setjit::jit::quick
