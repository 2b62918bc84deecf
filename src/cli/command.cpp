#include "cli/command.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console/output.hpp"
#include "formats/text/source.hpp"

namespace setjit::cli {
namespace {

constexpr const char* overview = R"(Examples:
  setjit run peano.rec 'add(s(z), s(z))'
  setjit run peano.rec --terms batch.txt --jobs 4 --timeout 10
  setjit repl peano.rec
  echo 'pred(s(x)) -> x' | setjit run - 'pred(s^20(0))' --powers

'setjit COMMAND --help' lists the options of a command, and 'man setjit' has the rest.
Exit status: 0 done, 1 bad input, 2 bad usage, 3 a limit was reached, 130 interrupted.)";

// CLI11 splits a word in square brackets at its commas and drops `++`, but either may be a term or
// a path. After `--name=` it takes the next word for the value, and at a `--` that follows an
// operand it leaves the command. So such words, and all after `--`, go through the parser with a
// character that no argument of a process can hold.
constexpr char shield = '\0';

void shield_words(std::vector<std::string>& words) {
  const auto operands = std::ranges::find(words, "--");
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (word > operands || word->starts_with('[') || *word == "++") {
      word->insert(word->begin(), shield);
    } else if (word->starts_with("--") && word->ends_with('=')) {
      word->push_back(shield);
    }
  }
  if (operands != words.end()) words.erase(operands);
}

std::string unshielded(std::string text) {
  std::erase(text, shield);
  return text;
}

void declare(CLI::App& app, const Argument& argument) {
  if (argument.names.starts_with('-') && argument.value.empty()) {
    app.add_flag_callback(argument.names, [take = argument.take] { take({}); }, argument.help);
    return;
  }
  const auto take_all = [argument](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) argument.take(unshielded(value));
    } catch (const UsageError& error) {
      throw UsageError(argument.names.substr(argument.names.find(',') + 1) + ": " + error.what());
    }
    return true;
  };
  CLI::Option* option = app.add_option(argument.names, take_all, argument.help);
  option->type_name(argument.value)->required(argument.count == Argument::Count::required);
  if (argument.count != Argument::Count::any) {
    option->take_last();
  } else if (argument.value.empty()) {
    option->expected(-1)->allow_extra_args()->take_all();
  } else {
    option->take_all();
  }
}

CLI::App& declare(CLI::App& program, CLI::App& show, Command& command) {
  const auto [name, summary, examples] = command.help();
  const std::size_t space = name.find(' ');
  CLI::App& parent = space == std::string::npos ? program : show;
  CLI::App& app = *parent.add_subcommand(name.substr(space + 1), summary);
  std::string footer = "Examples:";
  for (const std::string& example : examples) footer += "\n  " + example;
  app.footer(footer)->require_subcommand(0, 0);
  for (const Argument& argument : command.arguments()) declare(app, argument);
  return app;
}

/// Checks the words that name a command, of which CLI11 would only say that they are missing.
void check_command_name(const CLI::App& parent, std::span<const std::string> words) {
  const std::vector<const CLI::App*> apps = parent.get_subcommands({});
  if (apps.empty() || (!words.empty() && words[0].starts_with('-'))) return;
  formats::NearestName nearest(words.empty() ? "" : words[0]);
  std::string names;
  for (const CLI::App* app : apps) {
    if (!words.empty() && app->get_name() == words[0]) {
      return check_command_name(*app, words.subspan(1));
    }
    nearest.consider(app->get_name());
    names += (names.empty() ? "" : app == apps.back() ? " or " : ", ") + app->get_name();
  }
  if (words.empty()) throw UsageError("expected a command: " + names);
  if (std::error_code ignored;
      parent.get_parent() == nullptr && std::filesystem::is_regular_file(words[0], ignored)) {
    throw UsageError("expected a command before the file; try " +
                     formats::quote("setjit run " + words[0]) + " or " +
                     formats::quote("setjit repl " + words[0]));
  }
  const std::string hint = nearest.name().empty() ? "; expected " + names : nearest.hint();
  throw UsageError("unknown command " + formats::quote(words[0]) + hint);
}

/// For a word that no argument of `app`, or of the command below it, has taken.
std::string describe_extra(const CLI::App& app) {
  if (app.remaining_size() == 0) return describe_extra(*app.get_subcommands().front());
  const std::string word = unshielded(app.remaining().front());
  if (!app.remaining().front().starts_with('-'))
    return "unexpected argument " + formats::quote(word);
  if (!app.get_subcommands({}).empty()) {
    return "expected a command before the option " + formats::quote(word);
  }
  formats::NearestName nearest(word.substr(0, word.find('=')));
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) nearest.consider("--" + name);
  }
  return "unknown option " + formats::quote(word) + nearest.hint();
}

}  // namespace

Command* parse_command_line(std::vector<std::string> words, std::span<Command* const> commands) {
  CLI::App program("setjit rewrites terms to normal form, in native code.", "setjit");
  program.set_version_flag("--version", "setjit " SETJIT_VERSION, "Print the version and exit");
  program.require_subcommand(1);
  const auto show = std::make_shared<CLI::App>("Print what the rules are compiled to", "show");
  show->require_subcommand(1);

  std::vector<const CLI::App*> apps;
  for (Command* command : commands) apps.push_back(&declare(program, *show, *command));
  program.add_subcommand(show);
  program.footer(overview);

  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  check_command_name(program, words);
  shield_words(words);
  std::ranges::reverse(words);
  try {
    program.parse(words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) {
      throw UsageError(program.remaining_size(true) > 0 ? describe_extra(program)
                                                        : unshielded(error.what()));
    }
    Output out;
    program.exit(error, out);
    out.finish();
    return nullptr;
  }
  return commands[std::ranges::find_if(apps, &CLI::App::parsed) - apps.begin()];
}

}  // namespace setjit::cli
