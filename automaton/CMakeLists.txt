setjit_add_layer(automaton setjit_runtime)
setjit_order_folders(setjit_automaton automaton/
  rules/ construction/ analysis/ rewriting/ interpreters/)
