#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/console/terminal.hpp"
#include "cli/setup.hpp"
#include "inspect/reports/report.hpp"

namespace setjit::cli {
namespace {

class CheckCommand final : public Command {
public:
  Help help() const override {
    return {"check",
            "Load the rules and report on them",
            {"setjit check peano.rec", "setjit check model.mcrl2"}};
  }

  std::vector<Argument> arguments() override { return setup_.arguments(Setup::Level::reading); }

  Status run() override {
    const Trs trs = setup_.read();
    setup_.load(trs);
    Output out;
    inspect::print_report(out, trs, report, {});
    out.finish();
    return Status::done;
  }

private:
  Setup setup_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace setjit::cli
