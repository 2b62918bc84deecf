#include "cli/commands.hpp"
#include "cli/prompt/prompt.hpp"
#include "cli/setup.hpp"

namespace setjit::cli {
namespace {

class ReplCommand final : public Command {
public:
  Help help() const override {
    return {"repl",
            "Try terms and rules at a prompt; plain 'setjit' opens it too",
            {"setjit repl peano.rec", "setjit repl peano.rec --timeout 5 < session.txt"}};
  }

  std::vector<Argument> arguments() override {
    std::vector<Argument> arguments = setup_.arguments(
        Setup::Level::rewriting,
        {setup_.powers_argument(), setup_.profile_argument(), setup_.lineariser_argument()});
    arguments.front().count = Argument::Count::optional;
    arguments.front().help = "The rules to start with";
    return arguments;
  }

  Status run() override {
    if (setup_.reads_standard_input()) {
      throw UsageError(
          "the prompt reads standard input itself, and takes rules there too; leave '-' out");
    }
    setup_.options.compilation = Compilation::ahead;
    return run_prompt(setup_);
  }

private:
  Setup setup_;
};

}  // namespace

std::unique_ptr<Command> repl_command() { return std::make_unique<ReplCommand>(); }

}  // namespace setjit::cli
