#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/setup.hpp"
#include "cli/values.hpp"

namespace setjit::cli {
namespace {

class ConvertCommand final : public Command {
public:
  Help help() const override {
    return {
        "convert",
        "Print the rules as one file, in another format or their own",
        {"setjit convert peano.rec --to ari > peano.ari", "setjit convert main.rec -I modules"}};
  }

  std::vector<Argument> arguments() override {
    return setup_.arguments(Setup::Level::reading,
                            {{"--to", "NAME", "rec, rec2017, ari or wst; by default that of FILE",
                              [this](const std::string& name) {
                                target_ = parse_format(name);
                                if (target_ == Format::mcrl2)
                                  throw UsageError("mCRL2 is read, but not written");
                              }}});
  }

  Status run() override {
    setup_.reading.run_meta = true;
    Output out;
    out << setup_.read().to_text(target_);
    out.finish();
    return Status::done;
  }

private:
  Setup setup_;
  Format target_ = Format::detect;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace setjit::cli
