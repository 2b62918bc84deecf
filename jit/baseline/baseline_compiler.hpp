// Machine code for LLVM IR, in three short passes and without LLVM's back end.
//
// Even unoptimised, that back end takes several times as long as all else that a first rewrite
// waits for, and its code keeps every value on the stack between blocks. The lowering writes only
// some twenty kinds of instruction, under one calling convention, so little is needed to do better:
//
//   selection.hpp             LLVM's instructions become those of linear_code.hpp
//   register_allocation.hpp   each variable gets a register, or a slot on the stack
//   target/encoder.hpp        the blocks are laid out and encoded
//
// The code refers to nothing by name, so it needs no linking. Hot code goes through LLVM and ORC.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <llvm/Support/Memory.h>

namespace llvm {
class Module;
}

namespace setjit::jit::baseline {

/// Owns the code that it makes. For one thread at a time.
class BaselineCompiler {
public:
  /// The addresses of the functions with those names. Nothing if one of them has an instruction
  /// that only LLVM's back end knows.
  std::optional<std::vector<const void*>> compile(const llvm::Module& module,
                                                  std::span<const std::string> names);

private:
  const std::uint8_t* load(std::span<const std::uint8_t> code);

  std::vector<llvm::sys::OwningMemoryBlock> pages_;
};

}  // namespace setjit::jit::baseline
