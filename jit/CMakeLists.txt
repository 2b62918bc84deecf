# Debian's LLVM 19 is the default. LLVM's package accepts only its own minor version, so the range is
# checked here.
find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "setjit needs LLVM 19 or later, but ${LLVM_DIR} has ${LLVM_PACKAGE_VERSION}")
endif()
setjit_add_layer(jit setjit_automaton)
setjit_order_folders(setjit_jit jit/ tuning. backend/ passes/
  lowering/emission/ lowering/terms/ lowering/rules/ lowering/states/ lowering/ tiers/)

if(SETJIT_QUICK_COMPILER)
  find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h REQUIRED)
  target_include_directories(setjit_jit SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
else()
  get_target_property(sources setjit_jit SOURCES)
  list(FILTER sources EXCLUDE REGEX "/jit/backend/quick/[^/]*$")
  set_target_properties(setjit_jit PROPERTIES SOURCES "${sources}")
endif()
target_compile_definitions(setjit_jit PRIVATE SETJIT_QUICK_COMPILER=$<BOOL:${SETJIT_QUICK_COMPILER}>)

# Linked statically: the shared libLLVM takes longer to load than a small rule set to compile.
set(components OrcJIT OrcTargetProcess InstCombine ScalarOpts)
foreach(part CodeGen Desc Info)
  list(APPEND components ${LLVM_NATIVE_ARCH}${part})
endforeach()
if(LLVM_VERSION_MAJOR GREATER_EQUAL 22)
  list(APPEND components OrcDebugging)
endif()
llvm_map_components_to_libnames(llvm_libraries ${components})
target_link_libraries(setjit_jit PRIVATE ${llvm_libraries})
target_include_directories(setjit_jit SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
set(SETJIT_LLVM_INCLUDE_DIRS ${LLVM_INCLUDE_DIRS} PARENT_SCOPE)  # For the tests that write IR.
