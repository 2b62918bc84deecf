#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/setup.hpp"
#include "cli/values.hpp"
#include "inspect/printing/notation.hpp"
#include "inspect/printing/quantities.hpp"

namespace setjit::cli {
namespace {

class MatchCommand final : public Command {
public:
  Help help() const override {
    return {"match",
            "Print the position and rule of every match in a term",
            {"setjit match peano.rec 'add(s(z), add(z, z))'",
             "setjit match peano.rec 'mul(z, z)' --relation outermost --native"}};
  }

  std::vector<Argument> arguments() override {
    using Text = const std::string&;
    return setup_.arguments(
        Setup::Level::reading,
        {{"TERM", "", "The term to search", [this](Text term) { term_ = term; },
          Argument::Count::required},
         {"--relation", "NAME", "What splits the states: direct (the default) or outermost",
          [this](Text name) { options_.dependency = parse_dependency(name); }},
         {"--native", "", "Compile the automaton instead of interpreting it",
          [this](Text) { options_.native = true; }}});
  }

  Status run() override {
    Engine engine = setup_.load(setup_.read({&term_, 1}));
    Matcher matcher(engine, options_);
    Output out;
    inspect::print_matches(out, matcher.matches(engine.parse(term_)));
    out.finish();
    if (setup_.options.log)
      setup_.options.log("read " + inspect::show_count(matcher.inspections(), "symbol"));
    return Status::done;
  }

private:
  Setup setup_;
  MatchOptions options_;
  std::string term_;
};

}  // namespace

std::unique_ptr<Command> match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace setjit::cli
