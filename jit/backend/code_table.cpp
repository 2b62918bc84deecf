#include "jit/backend/code_table.hpp"

#include <new>
#include <string>

#include "runtime/native/code.hpp"

namespace setjit::jit {
namespace {

// Native code holds the table's address, so the table cannot move, and has its full size from the
// start. These bounds make that 15 MiB of addresses. A million functions take gigabytes of code.
constexpr std::uint32_t most_added_symbols = 1U << 16U;
constexpr std::uint32_t most_added_functions = 1U << 20U;

const void* no_code() { return reinterpret_cast<const void*>(&runtime::setjit_leave); }

}  // namespace

CodeTable::CodeTable(std::uint32_t symbol_count)
    : symbol_capacity_(symbol_count + most_added_symbols),
      size_(first_added()),
      entries_((size_ + most_added_functions) * sizeof(runtime::CodeEntry)),
      symbols_((size_ + most_added_functions) * sizeof(std::uint32_t)),
      tiers_((size_ + most_added_functions) * sizeof(Tier)) {
  add_symbols(symbol_count);
  add(receipt(), receipt().index());
}

void CodeTable::add(FunctionId function, std::uint32_t symbol) {
  symbols_.at<std::uint32_t>()[function.index()] = symbol;
  entries_.at<runtime::CodeEntry>()[function.index()].store(no_code(), std::memory_order_release);
}

void CodeTable::add_symbols(std::uint32_t count) {
  if (count > symbol_capacity_) {
    throw runtime::Failure("terms have added more than " + std::to_string(most_added_symbols) +
                           " symbols to the rules");
  }
  for (; symbol_count_ < count; ++symbol_count_) {
    add(forcing(Symbol{symbol_count_}), symbol_count_);
    add(stepping(Symbol{symbol_count_}), symbol_count_);
  }
}

FunctionId CodeTable::add_function(Symbol stands_for) {
  if (size_ == first_added() + most_added_functions) throw std::bad_alloc();
  add(FunctionId{size_}, stands_for ? stands_for.index() : size_);
  return FunctionId{size_++};
}

bool CodeTable::has_code(FunctionId function) const { return code(function) != no_code(); }

void CodeTable::install(FunctionId function, const void* code, Tier tier) {
  runtime::CodeEntry& entry = entries_.at<runtime::CodeEntry>()[function.index()];
  if (tier == Tier::first) {
    const void* absent = no_code();
    entry.compare_exchange_strong(absent, code, std::memory_order_release,
                                  std::memory_order_relaxed);
  } else {
    entry.store(code, std::memory_order_release);
    this->tier(function) = tier;
  }
}

}  // namespace setjit::jit
