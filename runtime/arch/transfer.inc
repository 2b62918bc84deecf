// What the assembly for each processor shares: the layout of `Registers`, and of a function.

        .set    HEAP, 0
        .set    ROOTS, 8
        .set    POLL_COUNTER, 16
        .set    ARGUMENTS, 24
        .set    ENTRY_FRAME, 72
        .set    STACK_TOP, 80
        .set    CODE, 88
        .set    ATTEMPT_FRAME, 96
        .set    ATTEMPT_ROOTS, 104
        .set    ATTEMPT_LINK, 112

        .macro  function name
        .globl  \name
        .hidden \name
        .type   \name, %function
        .p2align 4
\name:
        .cfi_startproc
        .endm

        .macro  end_function name
        .cfi_endproc
        .size   \name, .-\name
        .endm

        // There is no note that declares support for shadow stacks, so the loader leaves them off:
        // setjit_unwind drops frames without returning, and none is as deep as the machine's stack.
        .section .note.GNU-stack, "", %progbits
