#include "jit/functions.hpp"

#include <new>

namespace setjit::jit {
namespace {

constexpr std::size_t most_interned = std::size_t{1} << 23U;

const void* no_code() { return reinterpret_cast<const void*>(&runtime::setjit_leave); }

}  // namespace

Functions::Functions(std::uint32_t symbol_count)
    : symbol_count_(symbol_count),
      table_((first_interned() + most_interned) * sizeof(runtime::CodeEntry)),
      optimised_(first_interned() + most_interned) {
  for (std::uint32_t i = 0; i < first_interned(); ++i) install(FunctionId{i}, no_code(), false);
}

FunctionId Functions::intern(const FunctionInfo& info) {
  if (infos_.size() == most_interned) throw std::bad_alloc();
  const auto [entry, added] = ids_.try_emplace(info, first_interned() + infos_.size());
  if (added) {
    infos_.push_back(&entry->first);
    install(entry->second, no_code(), false);
  }
  return entry->second;
}

bool Functions::has_code(FunctionId unit) const { return table()[unit.index()] != no_code(); }

void Functions::install(FunctionId unit, const void* code, bool optimised) {
  table()[unit.index()].store(code, std::memory_order_release);
  if (optimised) optimised_.at<std::atomic<bool>>()[unit.index()] = true;
}

}  // namespace setjit::jit
