# Debian's LLVM 19 is the default. LLVM's package accepts only its own minor version, so the range is
# checked here.
find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "setjit needs LLVM 19 or later, but ${LLVM_DIR} has ${LLVM_PACKAGE_VERSION}")
endif()
setjit_add_layer(jit setjit_automaton)
find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h REQUIRED)

# Linked statically: the shared libLLVM takes longer to load than a small rule set to compile.
set(components OrcJIT OrcTargetProcess InstCombine ScalarOpts X86CodeGen X86Desc X86Info)
if(LLVM_VERSION_MAJOR GREATER_EQUAL 22)
  list(APPEND components OrcDebugging)
endif()
llvm_map_components_to_libnames(llvm_libraries ${components})
target_link_libraries(setjit_jit PRIVATE ${llvm_libraries})
target_include_directories(setjit_jit SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS} ${XBYAK_INCLUDE_DIR})
