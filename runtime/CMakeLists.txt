find_library(SETJIT_GMP gmp REQUIRED)
setjit_add_layer(runtime ${SETJIT_GMP} Threads::Threads tsl::robin_map)
setjit_order_folders(setjit_runtime runtime/
  arch/ memory/ term/ builtins/ native/ collector/ execution/ evaluation/ machine.)
