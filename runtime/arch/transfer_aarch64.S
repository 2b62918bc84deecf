// The ways between C++ and generated code on AArch64; registers.hpp declares them.
//
// Generated code uses LLVM's preserve_none convention, in which a callee saves only x29 and x30.
// Results come back in other registers than those in which they went in:
//
//              Registers  heap  root stack  poll counter  arguments      request
//   a call     x20        x21   x22         x23           x24 to x28, x0  x1
//   a return   x0         x1    x2          x3            x4

#include "runtime/arch/transfer.inc"

#if defined(__aarch64__)

        .set    HOST_FRAME, 160         // Twenty saved registers.

        .macro  save first, second, offset
        stp     \first, \second, [sp, \offset]
        .cfi_rel_offset \first, \offset
        .cfi_rel_offset \second, \offset + 8
        .endm

        .macro  restore first, second, offset
        ldp     \first, \second, [sp, \offset]
        .cfi_restore \first
        .cfi_restore \second
        .endm

        .macro  host_registers action
        \action x29, x30, 0
        \action x19, x20, 16
        \action x21, x22, 32
        \action x23, x24, 48
        \action x25, x26, 64
        \action x27, x28, 80
        \action d8, d9, 96
        \action d10, d11, 112
        \action d12, d13, 128
        \action d14, d15, 144
        .endm

        .macro  load_arguments
        ldp     x21, x22, [x20, HEAP]
        ldp     x23, x24, [x20, POLL_COUNTER]
        ldp     x25, x26, [x20, ARGUMENTS + 8]
        ldp     x27, x28, [x20, ARGUMENTS + 24]
        ldr     x0, [x20, ARGUMENTS + 40]
        .endm

        .text

function setjit_enter
        sub     sp, sp, HOST_FRAME
        .cfi_def_cfa_offset HOST_FRAME
        host_registers save
        mov     x29, sp
        .cfi_def_cfa_register x29
        ldp     x10, x11, [x0, ENTRY_FRAME]     // And STACK_TOP.
        cbnz    x10, 1f
        mov     sp, x11
1:      stp     x10, x29, [sp, -16]!
        // Leads a backtrace from the machine's stack back to the host's. In DWARF:
        // def_cfa_expression of 6 bytes; breg31 8, deref, plus_uconst HOST_FRAME.
        .cfi_escape 0x0f, 6, 0x8f, 8, 0x06, 0x23, HOST_FRAME, 0x01
        mov     x9, sp
        str     x9, [x0, ENTRY_FRAME]
        mov     x20, x0
        mov     x16, x1
        mov     x1, x2
        load_arguments
        blr     x16
        stp     x1, x2, [x0, HEAP]
        stp     x3, x4, [x0, POLL_COUNTER]
.Lreturn:
        ldp     x10, x9, [sp]
        str     x10, [x0, ENTRY_FRAME]
        mov     sp, x9
        .cfi_def_cfa sp, HOST_FRAME
        host_registers restore
        add     sp, sp, HOST_FRAME
        .cfi_def_cfa_offset 0
        ret
end_function setjit_enter

function setjit_unwind
        mov     x0, x20
        ldr     x9, [x0, ENTRY_FRAME]
        mov     sp, x9
        .cfi_undefined x30
        b       .Lreturn
end_function setjit_unwind

function setjit_attempt
        sub     x9, sp, 16                      // So that it lies below the latest entry frame.
        stp     x9, x22, [x20, ATTEMPT_FRAME]   // And ATTEMPT_ROOTS.
        stp     x29, x30, [x20, ATTEMPT_LINK]
        ldr     x9, [x20, CODE]
        add     x9, x9, x1, lsl 3
        ldar    x16, [x9]
        br      x16
end_function setjit_attempt

function setjit_abandon_attempt
        ldr     x9, [x20, ATTEMPT_FRAME]
        add     sp, x9, 16
        ldp     x29, x30, [x20, ATTEMPT_LINK]
        mov     x0, x20
        mov     x1, x21
        mov     x2, x22
        mov     x3, x23
        mov     x4, x24
        ret
end_function setjit_abandon_attempt

function setjit_leave
        stp     x29, x30, [sp, -16]!
        .cfi_def_cfa_offset 16
        .cfi_rel_offset x29, 0
        .cfi_rel_offset x30, 8
        mov     x29, sp
        stp     x21, x22, [x20, HEAP]
        stp     x23, x24, [x20, POLL_COUNTER]
        stp     x25, x26, [x20, ARGUMENTS + 8]
        stp     x27, x28, [x20, ARGUMENTS + 24]
        str     x0, [x20, ARGUMENTS + 40]
        mov     x0, x20
        mov     x19, x1
        bl      setjit_serve
        ldp     x29, x30, [sp], 16
        .cfi_def_cfa_offset 0
        .cfi_restore x29
        .cfi_restore x30
        cbz     x0, 1f
        mov     x16, x0
        mov     x1, x19
        load_arguments
        br      x16
1:      mov     x0, x20
        ldp     x1, x2, [x0, HEAP]
        ldp     x3, x4, [x0, POLL_COUNTER]
        ret
end_function setjit_leave

#endif
