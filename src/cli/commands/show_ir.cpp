#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/setup.hpp"
#include "inspect/queries/code.hpp"

namespace setjit::cli {
namespace {

class ShowIrCommand final : public Command {
public:
  Help help() const override {
    return {"show ir",
            "Print the LLVM IR of the rules",
            {"setjit show ir peano.rec", "setjit show ir peano.rec -O0",
             "setjit show ir peano.rec --optimised"}};
  }

  std::vector<Argument> arguments() override {
    return setup_.arguments(Setup::Level::compiling,
                            {{"--optimised", "", "Print it as LLVM's optimiser leaves it",
                              [this](const std::string&) { optimised_ = true; }}});
  }

  Status run() override {
    Output out;
    out << inspect::ir_of(setup_.load(setup_.read()), optimised_);
    out.finish();
    return Status::done;
  }

private:
  Setup setup_;
  bool optimised_ = false;
};

}  // namespace

std::unique_ptr<Command> show_ir_command() { return std::make_unique<ShowIrCommand>(); }

}  // namespace setjit::cli
