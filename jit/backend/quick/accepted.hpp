// The part of LLVM IR that the quick compiler accepts. Its passes rely on this, and check nothing.
//
// A *scalar* is a pointer, or an integer of 1, 8, 16, 32 or 64 bits. A structure is only ever a
// call's result or a function's, and is only built and taken apart.
//
//   add sub mul udiv                 on 32 or 64 bits
//   shl lshr ashr                    the same, by a constant
//   and or xor, icmp, select, phi    on scalars; a signed comparison needs 32 or 64 bits
//   zext inttoptr, ptrtoint to 64 bits, trunc to 32 bits
//   getelementptr                    with one index, over scalars of whole bytes
//   load store                       of those, at most with acquire or release order
//   extractvalue insertvalue
//   call                             indirect, with the one prototype of convention.hpp
//   llvm.smin smax umin umax         as the comparison
//   llvm.sadd ssub smul .with.overflow, and llvm.fshr as a rotation by a constant, on 64 bits
//   br switch ret unreachable
#pragma once

namespace llvm {
class Module;
}

namespace setjit::jit::quick {

bool is_accepted(const llvm::Module& module);

}  // namespace setjit::jit::quick
