// The native side of a walk through the table; see table_walk.hpp.
#pragma once

#include <cstddef>

#include "jit/lowering/emission/context.hpp"

namespace setjit::jit {

/// Ends the block. The walk goes on in the state that has this index in `Action::outcomes`. It
/// is also given the calls that a failed check has built.
void return_to_walk(const Context& context, llvm::Value* bookmark, std::size_t outcome,
                    llvm::ArrayRef<llvm::Value*> handed_on = {});

/// The body of `FunctionInfo::Kind::wait`.
void lower_wait(const Context& context);

}  // namespace setjit::jit
