// The table through which generated functions call each other, and thunks find their code.
//
// With room for n symbols, function i < n forces a thunk of symbol i, and function n + i takes it
// one step. Function 2n forces a receipt, which the runtime does. All others follow, numbered as
// the lowering names them.
#pragma once

#include <atomic>
#include <cstdint>

#include "runtime/memory/region.hpp"
#include "runtime/native/registers.hpp"

namespace setjit::jit {

using runtime::FunctionId;
using runtime::Symbol;

/// Any thread may read it and install code: an entry is stored with release order, and C++ and
/// generated code both load it with acquire order. Entries are added under the lock on the rules.
class CodeTable {
public:
  enum class Tier : std::uint8_t { first, being_inlined, inlined, being_optimised, optimised };

  /// Leaves room for symbols that are added after load.
  explicit CodeTable(std::uint32_t symbol_count);

  std::uint32_t symbol_capacity() const { return symbol_capacity_; }
  static FunctionId forcing(Symbol symbol) { return FunctionId{symbol.index()}; }
  FunctionId stepping(Symbol symbol) const { return FunctionId{symbol_capacity_ + symbol.index()}; }
  FunctionId receipt() const { return FunctionId{2 * std::size_t{symbol_capacity_}}; }
  std::uint32_t first_added() const { return receipt().index() + 1; }

  /// Makes the entries of all symbols below `count`. Throws `runtime::Failure` past the capacity.
  void add_symbols(std::uint32_t count);
  /// With `stands_for`, a thunk whose head is the new function is a call of that symbol.
  FunctionId add_function(Symbol stands_for = {});

  const runtime::CodeEntry* entries() const { return entries_.at<runtime::CodeEntry>(); }
  /// By function: the symbol of a thunk with that head. For a closure it is the head itself.
  const std::uint32_t* symbols() const { return symbols_.at<std::uint32_t>(); }
  const void* code(FunctionId function) const {
    return entries()[function.index()].load(std::memory_order_acquire);
  }
  bool has_code(FunctionId function) const;
  std::atomic<Tier>& tier(FunctionId function) const {
    return tiers_.at<std::atomic<Tier>>()[function.index()];
  }
  /// Code of the first tier never replaces other code.
  void install(FunctionId function, const void* code, Tier tier);

private:
  void add(FunctionId function, std::uint32_t symbol);

  std::uint32_t symbol_capacity_;
  std::uint32_t symbol_count_ = 0;
  std::uint32_t size_;
  runtime::Region entries_;
  runtime::Region symbols_;
  runtime::Region tiers_;
};

}  // namespace setjit::jit
