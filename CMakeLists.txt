cmake_minimum_required(VERSION 3.25)
project(setjit VERSION 0.1.0 LANGUAGES C CXX ASM
        DESCRIPTION "Term rewriting through a set automaton compiled to native code")

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(SETJIT_X86_64 ON)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(SETJIT_X86_64 OFF)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fsigned-char>)  # As on x86-64.
else()
  message(FATAL_ERROR "setjit runs on Linux only, on x86-64 or AArch64")
endif()

include(CMakeDependentOption)
cmake_dependent_option(SETJIT_QUICK_COMPILER "Build the quick compiler, which needs Xbyak" ON
                       SETJIT_X86_64 OFF)
option(SETJIT_BUILD_PROGRAM "Build the setjit program" ${PROJECT_IS_TOP_LEVEL})
option(SETJIT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SETJIT_BUILD_BENCHMARKS "With the tests, build the benchmarks" ON)
option(SETJIT_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${SETJIT_WERROR}>:-Werror>)

find_package(Threads REQUIRED)
find_package(tsl-robin-map REQUIRED)

# Makes the current folder the static library setjit_<folder>. It sees the headers of the layers
# that it links and no others, so an include against the flow of data does not build.
function(setjit_add_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.S)
  add_library(setjit_${folder} STATIC ${sources})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/layer)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/layer/${folder} SYMBOLIC)
  target_include_directories(setjit_${folder} PUBLIC ${CMAKE_CURRENT_BINARY_DIR}/layer)
  target_link_libraries(setjit_${folder} PUBLIC ${ARGN})
endfunction()

include(folder_order.cmake)

add_subdirectory(runtime)
add_subdirectory(automaton)
add_subdirectory(jit)
add_subdirectory(src)

if(SETJIT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(SETJIT_BUILD_BENCHMARKS)
    add_subdirectory(bench)
  endif()
endif()
