#pragma once

#include <cstddef>

#include "runtime/native/registers.hpp"

namespace llvm {
class Function;
}

namespace setjit::jit {

/// Makes a function begin by polling if that is due.
void add_entry_poll(llvm::Function& function, runtime::FunctionId id, std::size_t arity);

}  // namespace setjit::jit
