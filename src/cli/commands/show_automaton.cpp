#include <algorithm>
#include <optional>
#include <set>

#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/setup.hpp"
#include "cli/values.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/pictures/automata.hpp"
#include "inspect/pictures/graphviz.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {
namespace {

class ShowAutomatonCommand final : public Command {
public:
  Help help() const override {
    return {"show automaton",
            "Print the set automaton for Graphviz, or draw it",
            {"setjit show automaton peano.rec",
             "setjit show automaton peano.rec --symbol add -o add.svg",
             "setjit show automaton peano.rec --relation direct -o full.png"}};
  }

  std::vector<Argument> arguments() override {
    using Text = const std::string&;
    return setup_.arguments(
        Setup::Level::compiling,
        {{"--symbol", "NAME", "Only the part for this symbol's rules; may be repeated",
          [this](Text name) { options_.symbols.emplace(formats::without_bars(name)); },
          Argument::Count::any},
         {"--relation", "NAME", "The paper's full automaton, split by: direct or outermost",
          [this](Text name) { dependency_ = parse_dependency(name); }},
         {"--max-states", "N", "Draw no more than N states; by default 200",
          [this](Text count) { options_.most_states = parse_count(count, 1); }},
         {"-o,--output", "FILE", "Write a .dot, .gv, .svg, .png or .pdf file",
          [this](Text path) { set_output(path); }}});
  }

  Status run() override {
    const Trs trs = setup_.read();
    if (output_) refuse_to_overwrite(*output_, inspect::files_of(trs));
    if (!dependency_ && inspect::strategy_of(trs, setup_.options.strategy) == Strategy::sabre) {
      dependency_ = Dependency::outermost_preserving;
    }
    std::string text = dependency_ ? inspect::draw_matching(trs, *dependency_, options_)
                                   : inspect::draw_rewriting(setup_.load(trs), options_);
    if (output_)
      text =
          inspect::render_picture(text, *inspect::image_kind(*output_), "--symbol or --max-states");
    if (output_) {
      replace_file(*output_, [&](Output& out) { out << text; });
    } else {
      Output out;
      out << text;
      out.finish();
    }
    return Status::done;
  }

private:
  void set_output(const std::filesystem::path& path) {
    if (!inspect::image_kind(path)) {
      throw UsageError("expected a file that ends in .dot, .gv, .svg, .png or .pdf");
    }
    output_ = path;
  }

  Setup setup_;
  inspect::PictureOptions options_;
  std::optional<Dependency> dependency_;
  std::optional<std::filesystem::path> output_;
};

}  // namespace

std::unique_ptr<Command> show_automaton_command() {
  return std::make_unique<ShowAutomatonCommand>();
}

}  // namespace setjit::cli
