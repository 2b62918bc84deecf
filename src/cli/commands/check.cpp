#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/setup.hpp"
#include "cli/study/report.hpp"
#include "cli/terminal.hpp"
#include "library/access.hpp"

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
    for (const std::string& warning : detail::Access::specification(trs).syntax->remarks()) {
      report(warning);
    }
    Output out;
    print_report(out, detail::Access::specification(trs), {});
    out.finish();
    return Status::done;
  }

private:
  Setup setup_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace setjit::cli
