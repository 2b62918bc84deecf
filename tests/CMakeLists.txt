find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

set(SETJIT_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "The public test files")
set(SETJIT_ONLY_SUITE "" CACHE STRING "Build only the test files that hold this suite")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp engine/*.cpp explore/*.cpp)
add_executable(setjit_tests)
foreach(source IN LISTS test_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  file(STRINGS ${source} tests_of_suite REGEX "^TEST(_F|_P)?\\(${SETJIT_ONLY_SUITE}," LIMIT_COUNT 1)
  if(NOT SETJIT_ONLY_SUITE OR tests_of_suite OR folder STREQUAL "support")
    target_sources(setjit_tests PRIVATE ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endif()
endforeach()
set_target_properties(setjit_tests PROPERTIES UNITY_BUILD_MODE GROUP)

# Tells the tests where a program is, through a macro. They also start it from scripts, so under an
# emulator a script stands for it.
function(setjit_tests_run target macro)
  set(program $<TARGET_FILE:${target}>)
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
    file(GENERATE OUTPUT ${program}-emulated CONTENT "#!/bin/sh\nexec '${emulator}' '${program}' \"$@\"\n"
         FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    string(APPEND program -emulated)
  endif()
  add_dependencies(setjit_tests ${target})
  target_compile_definitions(setjit_tests PRIVATE ${macro}="${program}")
endfunction()

setjit_tests_run(setjit SETJIT_PROGRAM)
target_include_directories(setjit_tests SYSTEM PRIVATE ${SETJIT_LLVM_INCLUDE_DIRS})
target_include_directories(setjit_tests PRIVATE .)
target_link_libraries(setjit_tests PRIVATE setjit_core GTest::gmock_main rapidcheck)
target_compile_options(setjit_tests PRIVATE -O0)  # They build faster than they would run.
target_compile_definitions(setjit_tests PRIVATE
  SETJIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SETJIT_SHARED_DIR="${SETJIT_SHARED_DIR}"
  $<$<BOOL:${CMAKE_CROSSCOMPILING}>:SETJIT_EMULATED>)
target_precompile_headers(setjit_tests PRIVATE <gmock/gmock.h> <gtest/gtest.h> <filesystem>)
gtest_discover_tests(setjit_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# Tests that are no GoogleTest cases, and fuzzers, bring their own CMakeLists.txt.
if(CMAKE_CROSSCOMPILING)
  add_subdirectory(library)
  return()
endif()
file(GLOB test_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS test_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
