find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS *.cpp)
add_executable(setjit ${program_sources})
set_target_properties(setjit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(setjit PRIVATE setjit_inspect CLI11::CLI11 spdlog::spdlog PkgConfig::libedit)
target_compile_definitions(setjit PRIVATE SETJIT_FRONT_END SETJIT_VERSION="${PROJECT_VERSION}")

# Start-up time. At a fixed address LLVM's tables need no relocation, and so are not even read.
set_target_properties(setjit PROPERTIES POSITION_INDEPENDENT_CODE OFF)
target_link_options(setjit PRIVATE -no-pie LINKER:--gc-sections,--as-needed)

# Optimising CLI11 would take longer than all its runs.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0)
