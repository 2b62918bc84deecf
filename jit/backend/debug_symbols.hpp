#pragma once

#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

namespace setjit::jit {

/// Has the layer tell perf and gdb about each function that it links.
void add_debug_symbols(llvm::orc::ObjectLinkingLayer& layer);

}  // namespace setjit::jit
