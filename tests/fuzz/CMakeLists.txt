# Each NAME_fuzzer.cpp is the libFuzzer target fuzz_NAME, which is built only when asked for.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang" OR SETJIT_ONLY_SUITE)
  return()
endif()

# The readers once more, with coverage and sanitizers. The list holds all that they call in
# src/: in a unity build, taking one function from setjit_core would define the readers twice.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB_RECURSE reader_sources CONFIGURE_DEPENDS 
     ${src}/formats/*.cpp ${src}/mcrl2/*.cpp ${src}/conversion/*.cpp)
add_library(setjit_fuzzed STATIC EXCLUDE_FROM_ALL ${reader_sources}
            ${src}/library/error.cpp ${src}/library/reading.cpp ${src}/library/trs.cpp)
set_target_properties(setjit_fuzzed PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(setjit_fuzzed PUBLIC -O1 -gline-tables-only -UNDEBUG
                       -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(setjit_fuzzed PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(setjit_fuzzed PUBLIC setjit_core)

file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS fuzzers)
  string(REGEX REPLACE ".*/(.*)_fuzzer.cpp" "fuzz_\\1" target ${source})
  add_executable(${target} EXCLUDE_FROM_ALL ${source})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(${target} PRIVATE setjit_fuzzed)
endforeach()
