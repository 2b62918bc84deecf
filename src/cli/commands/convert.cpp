#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/console/terminal.hpp"
#include "cli/setup.hpp"
#include "cli/values.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {
namespace {

class ConvertCommand final : public Command {
public:
  Help help() const override {
    return {"convert",
            "Print the rules as one file, in another format or their own",
            {"setjit convert peano.rec --to ari > peano.ari",
             "setjit convert peano.rec --to maude > peano.maude",
             "setjit convert main.rec -I modules"}};
  }

  std::vector<Argument> arguments() override {
    return setup_.arguments(
        Setup::Level::reading,
        {{"--to", "NAME", "plain, rec, rec2017, ari, wst, mcrl2 or maude; by default that of FILE",
          [this](const std::string& name) { target_ = parse_format(name, FormatUse::writing); }}});
  }

  Status run() override {
    setup_.reading.run_meta = true;
    const Trs trs = setup_.read();
    Output out;
    out << trs.to_text(target_);
    out.finish();
    for (const std::string& difference : inspect::differences_in(target_, trs))
      report(setup_.file_name() + ": warning: " + difference);
    return Status::done;
  }

private:
  Setup setup_;
  Format target_ = Format::detect;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace setjit::cli
