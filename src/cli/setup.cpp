#include "cli/setup.hpp"

#include <iostream>

#include "cli/console/log.hpp"
#include "cli/console/terminal.hpp"
#include "cli/values.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {

std::vector<Argument> Setup::arguments(Level level, std::vector<Argument> own) {
  using Text = const std::string&;
  std::vector<Argument> all{{"FILE", "", "The rules; - is standard input",
                             [this](Text path) { file = path; }, Argument::Count::required}};
  all.insert(all.end(), own.begin(), own.end());
  if (level >= Level::rewriting) {
    all.insert(all.end(),
               {{"--max-steps", "N", "Give up on a term after N steps",
                 [this](Text count) { limits.max_steps = parse_count(count); }},
                {"--timeout", "SECONDS", "Give up on a term after this time",
                 [this](Text seconds) { limits.timeout = parse_seconds(seconds); }},
                {"--max-memory", "SIZE", "Give up on a term that needs more, as in 512M",
                 [this](Text size) { limits.max_memory = parse_size(size); }},
                {"--memo", "SYMBOL", "Remember the results of this symbol's calls; may be repeated",
                 [this](Text name) { options.memo.emplace_back(formats::without_bars(name)); },
                 Argument::Count::any},
                {"--no-background", "", "Optimise on the thread that rewrites, not on a second one",
                 [this](Text) { options.background_thread = false; }},
                {"--compiler", "NAME", "What makes a function's first code: quick or llvm",
                 [this](Text name) { options.compiler = parse_compiler(name); }},
                {"--qlimit", "N", "Cases that an unbounded quantifier may try; 1000, or 0 for all",
                 [this](Text count) { options.qlimit = parse_count(count); }},
                {"-g,--debug-symbols", "", "Name the generated functions for perf and gdb",
                 [this](Text) { options.debug_symbols = true; }}});
  }
  if (level >= Level::compiling) {
    all.insert(all.end(),
               {{"--strategy", "NAME", "outermost (unless FILE says), lazy, innermost or sabre",
                 [this](Text name) { options.strategy = parse_strategy(name); }},
                {"-O", "LEVEL", "Optimise: 0 nothing, 1 the rules, 2 hot code too (the default)",
                 [this](Text digit) {
                   options.optimisation = static_cast<int>(parse_count(digit, 0, 2));
                 }}});
  }
  all.insert(
      all.end(),
      {{"--format", "NAME", "plain, rec, rec2017, ari, wst or mcrl2, where FILE does not show it",
        [this](Text name) { reading.format = parse_format(name, FormatUse::reading); }},
       {"-I,--include", "FOLDER", "Look for imported files here too",
        [this](Text folder) { reading.include_paths.emplace_back(folder); }, Argument::Count::any},
       {"-v,--verbose", "", "Log each phase to standard error",
        [this](Text) { options.log = make_log(); }}});
  return all;
}

Argument Setup::profile_argument() {
  return {"--profile", "", "List how often each rule fired and each condition failed",
          [this](const std::string&) { options.profile = true; }};
}

Argument Setup::powers_argument() {
  return {"--powers", "", "Print three or more layers of a unary symbol as s^120(z)",
          [this](const std::string&) { powers = true; }};
}

Argument Setup::lineariser_argument() {
  return {"--lineariser", "OPTION", "Hand an option to mcrl22lps, as in --lineariser=-lstack",
          [this](const std::string& option) {
            // Any other word would be a file, which the tool would read or write over.
            if (!option.starts_with('-') || option == "-" || option == "--")
              throw UsageError("expected one option of mcrl22lps, such as -lstack");
            lineariser.push_back(option);
          },
          Argument::Count::any};
}

Argument jobs_argument(std::string help, std::size_t& jobs) {
  constexpr std::uint64_t most_jobs = 1024;  // More is a slip, and each job has a heap of its own.
  return {"-j,--jobs", "N", std::move(help),
          [&jobs](const std::string& count) { jobs = parse_count(count, 1, most_jobs); }};
}

Trs Setup::read(std::span<const std::string> terms) const {
  const auto start = Clock::now();
  Trs trs = reads_standard_input() ? inspect::read_standard_input(reading)
                                   : Trs::from_file(file, reading);
  for (const std::string& note : inspect::notes_of(trs)) report(note);
  for (const std::string& warning : trs.warnings()) report(warning);
  for (const std::string& term : terms) {
    if (inspect::needs_operators(trs, term)) trs = inspect::with_operators(trs, {term});
  }
  for (const std::string& term : terms) {
    for (const auto& [name, arity] : inspect::symbols_to_declare(trs, term)) {
      trs.add_symbol(name, arity);
    }
  }
  if (options.log) {
    options.log("read " + inspect::show_count(trs.rule_count(), "rule") + " from " + file_name() +
                " in " + inspect::show_seconds(Seconds(Clock::now() - start).count()));
  }
  return trs;
}

Engine Setup::load(const Trs& trs) const {
  Engine engine = Engine::load(trs, options);
  engine.set_limits(limits);
  return engine;
}

ProcessOptions Setup::process_options() const {
  return {.engine = options,
          .run_mcrl2_tools = true,
          .lineariser = lineariser,
          .tool_limits = limits,
          .on_tool_message = [](std::string_view text) { std::cerr << text << std::flush; }};
}

}  // namespace setjit::cli
