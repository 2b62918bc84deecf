// The commands of the program. Each has a file of its own in commands/.
#pragma once

#include <memory>

#include "cli/command.hpp"

namespace setjit::cli {

std::unique_ptr<Command> run_command();
std::unique_ptr<Command> explore_command();
std::unique_ptr<Command> repl_command();
std::unique_ptr<Command> match_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> show_automaton_command();
std::unique_ptr<Command> show_ir_command();

}  // namespace setjit::cli
