#include <array>
#include <string>
#include <vector>

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/leaving.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::cli {
namespace {

/// A file that took the number of a closed stream would receive what is meant for that. Each
/// stand-in is open the wrong way round, so that using it is still an error.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

Status dispatch(std::vector<std::string> words) {
  const std::array owned{
      run_command(),     explore_command(),        repl_command(),
      match_command(),   trace_command(),          check_command(),
      convert_command(), show_automaton_command(), show_ir_command(),
  };
  std::vector<Command*> commands;
  commands.reserve(owned.size());
  for (const auto& command : owned) commands.push_back(command.get());

  if (words.empty() && isatty(STDIN_FILENO) != 0) words.emplace_back("repl");
  Command* command = parse_command_line(std::move(words), commands);
  return command == nullptr ? Status::done : command->run();
}

}  // namespace
}  // namespace setjit::cli

int main(int argc, char** argv) {
  using namespace setjit::cli;
  // Each further arena of malloc would reserve 64 MiB of a limited address space.
  if (setjit::runtime::address_space_is_limited()) mallopt(M_ARENA_MAX, 1);
  try {
    occupy_closed_streams();
    handle_signals();
    return leave(static_cast<int>(dispatch({argv + 1, argv + argc})));
  } catch (const std::exception& error) {
    const auto [status, message] = describe_failure(error);
    report(message);
    if (status == Status::bad_usage) report("Try 'setjit --help'.");
    return leave(static_cast<int>(status));
  }
}
