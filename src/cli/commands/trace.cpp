#include "inspect/reports/trace.hpp"

#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/setup.hpp"
#include "cli/values.hpp"
#include "formats/text/lexer.hpp"

namespace setjit::cli {
namespace {

class TraceCommand final : public Command {
public:
  Help help() const override {
    return {"trace",
            "Print each step: its position, its rule, and the term after it",
            {"setjit trace peano.rec 'add(s(z), s(z))'",
             "setjit trace peano.rec 'fact(s(s(z)))' --strategy innermost --steps 20",
             "setjit trace peano.rec 'half(s^4(z))' --rules --conditions --powers"}};
  }

  std::vector<Argument> arguments() override {
    using Text = const std::string&;
    return setup_.arguments(
        Setup::Level::rewriting,
        {{"TERM", "", "The term to rewrite", [this](Text term) { term_ = term; },
          Argument::Count::required},
         {"--rules", "", "Add the text of the rule to each line",
          [this](Text) { style_.rule_texts = true; }},
         {"--conditions", "", "Show how each condition is tested, on indented lines",
          [this](Text) { style_.conditions = true; }},
         {"--symbol", "NAME", "Show only the steps of this symbol's rules; may be repeated",
          [this](Text name) { style_.symbols.emplace_back(formats::without_bars(name)); },
          Argument::Count::any},
         {"--steps", "N", "Stop once N steps have been shown",
          [this](Text count) { part_.most_shown = parse_count(count, 1); }},
         setup_.powers_argument()});
  }

  Status run() override {
    const Trs trs = setup_.read({&term_, 1});
    const Interruptible interruptible;
    setup_.limits.stop = interruptible.token();
    Engine engine = setup_.load(trs);
    style_.powers = setup_.powers;

    Output out;
    out.stop_on(interruptible.token());
    inspect::TraceEnd end;
    try {
      end = inspect::print_trace(out, engine, engine.parse(term_), style_, part_,
                                 [&] { out.pace(); });
    } catch (const Error&) {
      out.abandon_line();
      throw;
    }
    out.finish();
    for (const std::string& warning : engine.take_warnings()) report(warning);
    if (end.steps == 0) report("setjit: note: the term is in normal form");
    return Status::done;
  }

private:
  Setup setup_;
  std::string term_;
  inspect::TraceStyle style_;
  inspect::TracePart part_;
};

}  // namespace

std::unique_ptr<Command> trace_command() { return std::make_unique<TraceCommand>(); }

}  // namespace setjit::cli
