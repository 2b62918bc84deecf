# Users of the shared library, which the tests in this folder run and open.
add_executable(setjit_explorer ${PROJECT_SOURCE_DIR}/docs/examples/explorer.cpp)
add_executable(setjit_starved_host starved_host.cpp)
add_library(setjit_plugin MODULE plugin.cpp)
foreach(target setjit_explorer setjit_starved_host setjit_plugin)
  target_link_libraries(${target} PRIVATE setjit::setjit)
  target_compile_options(${target} PRIVATE -O0)
  add_dependencies(setjit_tests ${target})
endforeach()
target_compile_definitions(setjit_tests PRIVATE
  SETJIT_EXPLORER="$<TARGET_FILE:setjit_explorer>"
  SETJIT_STARVED_HOST="$<TARGET_FILE:setjit_starved_host>"
  SETJIT_PLUGIN="$<TARGET_FILE:setjit_plugin>")
target_link_libraries(setjit_tests PRIVATE ${CMAKE_DL_LIBS})
