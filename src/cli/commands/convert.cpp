#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"
#include "cli/values.hpp"
#include "formats/translation/peers.hpp"
#include "library/access.hpp"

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
    warn_of_differences(detail::Access::specification(trs));
    return Status::done;
  }

private:
  void warn_of_differences(const detail::Specification& specification) const {
    const bool is_other_tool = target_ == Format::maude || target_ == Format::mcrl2;
    if (!is_other_tool || specification.syntax->format() == target_) return;
    for (const std::string& difference : translate::differences(specification, target_))
      report(setup_.file_name() + ": warning: " + difference);
  }

  Setup setup_;
  Format target_ = Format::detect;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace setjit::cli
