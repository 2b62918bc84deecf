#include <algorithm>
#include <optional>
#include <set>

#include "cli/commands.hpp"
#include "cli/graphviz.hpp"
#include "cli/output.hpp"
#include "cli/setup.hpp"
#include "cli/study/notation.hpp"
#include "cli/study/picture.hpp"
#include "cli/values.hpp"
#include "formats/declarations.hpp"
#include "library/access.hpp"

namespace setjit::cli {
namespace {

/// All symbols of that name that have rules.
std::vector<runtime::Symbol> symbols_with_rules(const automaton::RuleSet& rules,
                                                const std::string& name) {
  std::vector<runtime::Symbol> found = formats::find_symbols(rules.signature, name);
  std::erase_if(found, [&](runtime::Symbol symbol) {
    return std::ranges::none_of(rules.rules, [&](const automaton::Rule& rule) {
      return rules.pool.symbol(rule.lhs) == symbol;
    });
  });
  if (found.empty()) throw Error(formats::quote(name) + " has no rules");
  return found;
}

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
          [this](Text name) { symbols_.emplace(formats::without_bars(name)); },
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
    const detail::Specification& specification = detail::Access::specification(trs);
    if (output_) refuse_to_overwrite(*output_, specification.files);
    for (const std::string& name : symbols_) {
      const std::vector<runtime::Symbol> found = symbols_with_rules(specification.rules, name);
      options_.symbols.insert(options_.symbols.end(), found.begin(), found.end());
    }
    if (!dependency_ && setup_.options.strategy == Strategy::sabre) {
      dependency_ = Dependency::outermost_preserving;
    }
    std::string text = dependency_ ? draw_matching(specification, *dependency_, options_)
                                   : draw_rewriting(setup_.load(trs), options_);
    if (output_) text = render_picture(text, *image_kind(*output_), "--symbol or --max-states");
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
    if (!image_kind(path)) {
      throw UsageError("expected a file that ends in .dot, .gv, .svg, .png or .pdf");
    }
    output_ = path;
  }

  Setup setup_;
  PictureOptions options_;
  std::set<std::string> symbols_;
  std::optional<Dependency> dependency_;
  std::optional<std::filesystem::path> output_;
};

}  // namespace

std::unique_ptr<Command> show_automaton_command() {
  return std::make_unique<ShowAutomatonCommand>();
}

}  // namespace setjit::cli
