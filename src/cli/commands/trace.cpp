#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/setup.hpp"
#include "cli/signals.hpp"
#include "cli/study/notation.hpp"
#include "cli/terminal.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {
namespace {

class TraceCommand final : public Command {
public:
  Help help() const override {
    return {"trace",
            "Print each step: its position, its rule, and the term after it",
            {"setjit trace peano.rec 'add(s(z), s(z))'",
             "setjit trace peano.rec 'fact(s(s(z)))' --strategy innermost --max-steps 20"}};
  }

  std::vector<Argument> arguments() override {
    return setup_.arguments(
        Setup::Level::rewriting,
        {{"TERM", "", "The term to rewrite", [this](const std::string& term) { term_ = term; },
          Argument::Count::required}});
  }

  Status run() override {
    const Trs trs = setup_.read();
    const Interruptible interruptible;
    setup_.limits.stop = interruptible.token();
    Engine engine = setup_.load(trs);
    detail::Rewriter& rewriter = detail::Access::rewriter(engine);

    Output out;
    out.stop_on(interruptible.token());
    bool has_stepped = false;
    try {
      rewriter.trace(engine.parse(term_), [&](const automaton::interpreters::Step& step) {
        has_stepped = true;
        out << show_step(detail::Access::specification(trs).rules, step)
            << rewriter.store().term(step.term) << '\n';
        interruptible.check();
        if (out.is_terminal() || out.is_broken()) out.finish();
      });
    } catch (const Error&) {
      out.abandon_line();
      throw;
    }
    out.finish();
    for (const std::string& warning : engine.take_warnings()) report(warning);
    if (!has_stepped) report("setjit: note: the term is in normal form");
    return Status::done;
  }

private:
  Setup setup_;
  std::string term_;
};

}  // namespace

std::unique_ptr<Command> trace_command() { return std::make_unique<TraceCommand>(); }

}  // namespace setjit::cli
