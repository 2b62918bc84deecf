#include "jit/baseline/baseline_compiler.hpp"

#include <algorithm>
#include <new>

#include <llvm/IR/Module.h>

#include "jit/baseline/register_allocation.hpp"
#include "jit/baseline/selection.hpp"
#include "jit/target/encoder.hpp"
#include "runtime/code.hpp"

namespace setjit::jit::baseline {

std::optional<std::vector<const void*>> BaselineCompiler::compile(
    const llvm::Module& module, std::span<const std::string> names) {
  std::vector<std::uint8_t> bytes;
  std::vector<std::size_t> offsets;
  for (const std::string& name : names) {
    std::optional<LinearCode> code = select_operations(*module.getFunction(name));
    if (!code) return std::nullopt;
    const Allocation allocation = allocate_registers(*code);
    offsets.push_back(bytes.size());
    target::encode(*code, allocation, bytes);
  }
  const std::uint8_t* const start = load(bytes);
  std::vector<const void*> addresses;
  addresses.reserve(offsets.size());
  for (const std::size_t offset : offsets) addresses.push_back(start + offset);
  return addresses;
}

// Other threads may be running earlier code, and no page is ever both writable and executable. So
// each module gets pages of its own.
const std::uint8_t* BaselineCompiler::load(std::span<const std::uint8_t> code) {
  using llvm::sys::Memory;
  std::error_code error;
  llvm::sys::OwningMemoryBlock block(Memory::allocateMappedMemory(
      code.size(), nullptr, Memory::MF_READ | Memory::MF_WRITE, error));
  auto* const start = static_cast<std::uint8_t*>(block.base());
  if (!error) {
    std::ranges::copy(code, start);
    error = Memory::protectMappedMemory(block.getMemoryBlock(), Memory::MF_READ | Memory::MF_EXEC);
  }
  if (error == std::errc::not_enough_memory) throw std::bad_alloc();
  if (error) throw runtime::Failure("the system refuses memory for code: " + error.message());
  pages_.push_back(std::move(block));
  return start;
}

}  // namespace setjit::jit::baseline
