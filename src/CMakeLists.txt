# setjit_core is the library with its insides in view, for src/inspect and the tests.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  formats/*.cpp mcrl2/*.cpp conversion/*.cpp library/*.cpp search/*.cpp explore/*.cpp)
add_library(setjit_core STATIC ${core_sources})
target_include_directories(setjit_core PUBLIC include .)
target_link_libraries(setjit_core PUBLIC setjit_jit)
setjit_order_folders(setjit_core ""
  include/ search/
  formats/system/ formats/text/ formats/ formats/first_order/
  formats/rec/ "formats/plain/|formats/ari/|formats/wst/"
  mcrl2/syntax/ mcrl2/sorts/ mcrl2/prelude/ mcrl2/translation/
  "mcrl2/printing/|mcrl2/warnings/|mcrl2/binary/" mcrl2/
  conversion/ library/
  explore/state. explore/input/ explore/successors/ explore/
  inspect/printing/ inspect/queries/ "inspect/reports/|inspect/pictures/"
  cli/)

# setjit_inspect has the reports and pictures that front ends show.
file(GLOB_RECURSE inspect_sources CONFIGURE_DEPENDS inspect/*.cpp)
add_library(setjit_inspect STATIC EXCLUDE_FROM_ALL ${inspect_sources})
target_link_libraries(setjit_inspect PUBLIC setjit_core)

# setjit::setjit is what users link. It exports the public classes alone, so the LLVM inside it
# cannot clash with one in its host.
include(GNUInstallDirs)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/packaging/exports.map)
add_library(setjit_library SHARED $<TARGET_OBJECTS:setjit_core>)
add_library(setjit::setjit ALIAS setjit_library)
set_target_properties(setjit_library PROPERTIES
  OUTPUT_NAME setjit
  EXPORT_NAME setjit
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINKER_LANGUAGE CXX
  LINK_DEPENDS ${exports})
target_compile_features(setjit_library PUBLIC cxx_std_20)
target_include_directories(setjit_library INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(setjit_library PRIVATE setjit_core)
# It stays mapped after dlclose, as the globals of LLVM are never freed and would leak each time.
target_link_options(setjit_library PRIVATE LINKER:-z,nodelete
  LINKER:--version-script=${exports} LINKER:--gc-sections,--as-needed)

if(SETJIT_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()

option(SETJIT_INSTALL "Add the rules that install and package setjit" ${PROJECT_IS_TOP_LEVEL})
if(SETJIT_INSTALL)
  add_subdirectory(packaging)
endif()
