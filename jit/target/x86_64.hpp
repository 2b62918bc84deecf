// What the compiler assumes of the processor. runtime/arch/ holds the other side of it.
#pragma once

#include <array>
#include <utility>

#include <llvm/IR/CallingConv.h>

namespace setjit::jit::target {

/// The one convention of LLVM that passes eleven words in registers, and returns five.
inline constexpr llvm::CallingConv::ID calling_convention = llvm::CallingConv::X86_RegCall;

/// The registers that baseline code uses: all but the stack pointer. The last two hold no variable.
inline constexpr unsigned register_count = 15;
inline constexpr unsigned allocated_registers = 13;

/// Passes of this back end that take compile time, and gain nothing on code without loops over
/// memory.
inline constexpr std::array<std::pair<const char*, const char*>, 5> llvm_options{
    {{"x86-cmov-converter", "false"},
     {"x86-machine-combiner", "false"},
     {"disable-x86-domain-reassignment", "true"},
     {"disable-x86-lea-opt", "true"},
     {"x86-disable-avoid-SFB", "true"}}};

}  // namespace setjit::jit::target
