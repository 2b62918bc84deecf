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
    std::vector<Argument> arguments =
        setup_.arguments(Setup::Level::rewriting, {setup_.profile_argument()});
    arguments.front().count = Argument::Count::optional;
    return arguments;
  }

  Status run() override {
    setup_.options.compilation = Compilation::ahead;
    return run_prompt(setup_);
  }

private:
  Setup setup_;
};

}  // namespace

std::unique_ptr<Command> repl_command() { return std::make_unique<ReplCommand>(); }

}  // namespace setjit::cli
