// The ways between C++ and generated code on x86-64; registers.hpp declares them.
//
// Generated code uses LLVM's regcall convention with no callee-saved register and a stack aligned
// to 8 bytes, so that a frame is a return address and nothing else:
//
//   rax  Registers     rdx  root stack     rsi r8 r9 r12 r13 r14  arguments; rsi also the result
//   rcx  heap          rdi  poll counter   r15                    request

#include "runtime/arch/transfer.inc"

#if defined(__x86_64__)

        .set    HOST_FRAME, 56          // A return address and six saved registers.

        .macro  save register
        push    \register
        .cfi_adjust_cfa_offset 8
        .cfi_rel_offset \register, 0
        .endm

        .macro  restore register
        pop     \register
        .cfi_adjust_cfa_offset -8
        .cfi_restore \register
        .endm

        // Leads a backtrace from the machine's stack back to the host's. In DWARF:
        // def_cfa_expression of 5 bytes; breg7 `offset`, deref, plus_uconst HOST_FRAME.
        .macro  host_stack_saved_at offset
        .cfi_escape 0x0f, 5, 0x77, \offset, 0x06, 0x23, HOST_FRAME
        .endm

        .macro  load_registers
        mov     HEAP(%rax), %rcx
        mov     ROOTS(%rax), %rdx
        mov     POLL_COUNTER(%rax), %rdi
        mov     ARGUMENTS(%rax), %rsi
        mov     ARGUMENTS+8(%rax), %r8
        mov     ARGUMENTS+16(%rax), %r9
        mov     ARGUMENTS+24(%rax), %r12
        mov     ARGUMENTS+32(%rax), %r13
        mov     ARGUMENTS+40(%rax), %r14
        .endm

        .macro  store_results
        mov     %rcx, HEAP(%rax)
        mov     %rdx, ROOTS(%rax)
        mov     %rdi, POLL_COUNTER(%rax)
        mov     %rsi, ARGUMENTS(%rax)
        .endm

        .text

function setjit_enter
        save    %rbp
        save    %rbx
        save    %r12
        save    %r13
        save    %r14
        save    %r15
        mov     %rsp, %r10
        .cfi_def_cfa_register %r10
        mov     ENTRY_FRAME(%rdi), %r11
        test    %r11, %r11
        jnz     1f
        mov     STACK_TOP(%rdi), %rsp
1:      push    %r10
        push    %r11
        host_stack_saved_at 8
        mov     %rsp, ENTRY_FRAME(%rdi)
        mov     %rdi, %rax
        mov     %rsi, %r11
        mov     %rdx, %r15
        load_registers
        call    *%r11
        store_results
.Lreturn:
        pop     ENTRY_FRAME(%rax)
        host_stack_saved_at 0
        pop     %rsp
        .cfi_def_cfa %rsp, HOST_FRAME
        restore %r15
        restore %r14
        restore %r13
        restore %r12
        restore %rbx
        restore %rbp
        ret
end_function setjit_enter

function setjit_unwind
        mov     ENTRY_FRAME(%rax), %rsp
        .cfi_undefined %rip
        jmp     .Lreturn
end_function setjit_unwind

function setjit_attempt
        mov     %rsp, ATTEMPT_FRAME(%rax)
        mov     %rdx, ATTEMPT_ROOTS(%rax)
        mov     %rbp, ATTEMPT_LINK(%rax)
        mov     CODE(%rax), %r11
        jmp     *(%r11, %r15, 8)
end_function setjit_attempt

function setjit_abandon_attempt
        mov     ATTEMPT_LINK(%rax), %rbp
        mov     ATTEMPT_FRAME(%rax), %rsp
        ret
end_function setjit_abandon_attempt

function setjit_leave
        store_results
        mov     %r8, ARGUMENTS+8(%rax)
        mov     %r9, ARGUMENTS+16(%rax)
        mov     %r12, ARGUMENTS+24(%rax)
        mov     %r13, ARGUMENTS+32(%rax)
        mov     %r14, ARGUMENTS+40(%rax)
        mov     %rax, %r12
        mov     %rsp, %r13
        .cfi_def_cfa_register %r13
        and     $-16, %rsp
        mov     %rax, %rdi
        mov     %r15, %rsi
        call    setjit_serve
        mov     %rax, %r11
        mov     %r13, %rsp
        .cfi_def_cfa_register %rsp
        mov     %r12, %rax
        load_registers
        test    %r11, %r11
        jz      1f
        jmp     *%r11
1:      ret
end_function setjit_leave

#endif
