// What the compilers assume of the processor. runtime/arch/ holds the other side of it.
#pragma once

#include <array>
#include <utility>

#include <llvm/IR/CallingConv.h>

namespace setjit::jit::processor {

/// The name and the value of an option of LLVM.
using Option = std::pair<const char*, const char*>;

#if defined(__x86_64__)

/// The one convention of LLVM that passes eleven words in registers here, and returns five.
inline constexpr llvm::CallingConv::ID calling_convention = llvm::CallingConv::X86_RegCall;

/// Passes of this back end that take compile time, and gain nothing on code without loops over
/// memory.
inline constexpr std::array<Option, 5> llvm_options{{{"x86-cmov-converter", "false"},
                                                     {"x86-machine-combiner", "false"},
                                                     {"disable-x86-domain-reassignment", "true"},
                                                     {"disable-x86-lea-opt", "true"},
                                                     {"x86-disable-avoid-SFB", "true"}}};

#elif defined(__aarch64__)

/// It passes up to 23 words in registers, returns eight, and saves only the frame's two.
inline constexpr llvm::CallingConv::ID calling_convention = llvm::CallingConv::PreserveNone;

inline constexpr std::array<Option, 0> llvm_options{};

#endif

/// Comes between linking code and publishing its address, so that every thread may run it.
void synchronise_instruction_streams();

}  // namespace setjit::jit::processor
