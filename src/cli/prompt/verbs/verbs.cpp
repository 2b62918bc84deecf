#include "cli/prompt/verbs/verbs.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "cli/console/terminal.hpp"
#include "cli/values.hpp"
#include "formats/text/source.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"

namespace setjit::cli {
namespace {

std::string synopsis(const Verb& verb) {
  return (':' + std::string(verb.name)).append(verb.usage.empty() ? "" : " ").append(verb.usage);
}

void help_verb(const Request& request) {
  const auto row = [&](std::string_view left, std::string_view right) {
    constexpr std::size_t column = 24;
    const std::string padding(column - std::min(left.size(), column - 1), ' ');
    request.out << styled(left, Style::bold) << padding << right << '\n';
  };
  if (!request.argument.empty()) {
    const Verb* verb =
        find_verb(request.argument.substr(request.argument.starts_with(':') ? 1 : 0));
    if (verb == nullptr) throw UsageError("unknown command " + formats::quote(request.argument));
    row(synopsis(*verb), verb->help);
    return;
  }
  row("TERM", "Print the normal form, and call it 'it'");
  row("LEFT -> RIGHT", "Add a rule, as in add(0, y) -> y");
  for (const Verb& verb : verbs()) row(synopsis(verb), verb.help);
  request.out << "\nA TERM left out is 'it'. Commands may be shortened, and Tab completes.\n"
                 "An open bracket continues on the next line. Ctrl-C stops a rewrite.\n";
}

void quit_verb(const Request& request) { request.session.finished = true; }

std::pair<std::string_view, std::string_view> split_verb(std::string_view input) {
  const std::size_t end = std::min(input.find_first_of(inspect::blanks), input.size());
  return {input.substr(1, end - 1), inspect::trim(input.substr(end))};
}

}  // namespace

std::span<const Verb> verbs() {
  using enum Verb::Argument;
  static const std::vector<Verb> table{
      {"load", "FILE", "Replace the rules with those of a file", load_verb, file},
      {"reload", "", "Read the file again; added rules and names stay", reload_verb},
      {"rule", "RULE", "Add a rule after the others", rule_verb, term},
      {"declare", "NAME ...", "Add variables 'X Y', a symbol 'f 2' or 'f : S S -> S', or 'sort S'",
       declare_verb},
      {"undo", "", "Take back the last rule or declaration added", undo_verb},
      {"rules", "[SYMBOL]", "List the rules of a symbol, or all", rules_verb, symbol},
      {"let", "NAME [= TERM]", "Name a normal form", let_verb, term},
      {"names", "", "List the named results", names_verb},
      {"why", "[TERM]", "Say why no rule applies to a stuck result", why_verb, term},
      {"write", "[FILE]", "Save the rules, with all that was added", write_verb, file},
      {"edit", "[FILE]", "Open the file in your editor, and read it again", edit_verb, file},
      {"info", "NAME", "Show how a symbol, a variable or a sort is declared", info_verb, symbol},
      {"print", "[TERM]", "Print a normal form whole, however long", print_verb, term},
      {"shared", "[TERM]", "Print it with each repeated subterm once", shared_verb, term},
      {"save", "FILE", "Write the last result whole", save_verb, file},
      {"save-shared", "FILE", "Write it in shared form", save_shared_verb, file},
      {"strategy", "[NAME]", "Show or set: outermost, lazy, innermost, sabre", strategy_verb,
       keyword, strategy_names()},
      {"compiler", "[NAME]", "Show or set what makes first code: quick, llvm", compiler_verb,
       keyword, compiler_names()},
      {"limits", "[KIND VALUE]", "Show or set: steps 1000, time 2, memory 1G, time off",
       limits_verb, keyword, limit_names()},
      {"stats", "", "Show sizes, steps, times and memory", stats_verb},
      {"trace", "[TERM]", "Print each step to the normal form", trace_verb, term},
      {"step", "[TERM | N]", "Take the first step; with no term, the next one or the next N",
       step_verb, term},
      {"set", "[NAME VALUE]", "Show or set: powers off, rules on, conditions on, symbol add",
       set_verb, keyword, setting_names()},
      {"matches", "[TERM]", "List the position and rule of every match", matches_verb, term},
      {"memo", "[SYMBOL]", "Remember the results of a symbol, or stop doing so", memo_verb, symbol},
      {"profile", "[TERM]", "Rewrite, and list how often each rule fired; alone, all so far",
       profile_verb, term},
      {"check", "", "Report on the rules: overlaps, non-linear rules", check_verb},
      {"state", "", "Show the current state of a linear process", state_verb},
      {"transitions", "", "List the transitions from that state", transitions_verb},
      {"take", "NUMBER", "Take one of them", take_verb},
      {"back", "[COUNT]", "Go back one transition, or so many", back_verb},
      {"type", "[TERM]", "Show the sort of a term", type_verb, term},
      {"help", "[COMMAND]", "Show this list", help_verb},
      {"quit", "", "Leave, as does Ctrl-D", quit_verb},
  };
  return table;
}

const Verb* find_verb(std::string_view prefix) {
  if (prefix == "?") prefix = "help";
  if (prefix == "exit") prefix = "quit";
  if (prefix == "statistics") prefix = "stats";
  const auto found = std::ranges::find_if(
      verbs(), [&](const Verb& verb) { return !prefix.empty() && verb.name.starts_with(prefix); });
  return found == verbs().end() ? nullptr : &*found;
}

std::pair<const Verb*, std::string_view> parse_input(std::string_view input,
                                                     const Session& session) {
  static const Verb plain_line{.run = plain_line_verb, .argument = Verb::Argument::term};
  input = inspect::trim(input);
  if (!input.starts_with(':')) {
    // Whoever types one of these does not know about the colon yet.
    const bool lost = (input == "help" || input == "quit" || input == "exit") &&
                      !inspect::is_symbol(session.trs(), input) &&
                      !session.results.all().contains(input);
    return lost ? std::pair(find_verb(input), std::string_view()) : std::pair(&plain_line, input);
  }
  const auto [name, argument] = split_verb(input);
  const Verb* verb = find_verb(name);
  if (verb == nullptr) {
    const std::string typed = ':' + std::string(name);
    formats::NearestName nearest(typed);
    for (const Verb& known : verbs()) nearest.consider(':' + std::string(known.name));
    throw UsageError("unknown command " + formats::quote(typed) +
                     (nearest.name().empty() ? "; :help lists them" : nearest.hint()));
  }
  const bool optional = verb->usage.starts_with('[');
  if (!optional && argument.empty() != verb->usage.empty()) {
    throw UsageError("usage: " + synopsis(*verb));
  }
  return {verb, argument};
}

bool may_continue(std::string_view line) {
  line = inspect::trim(line);
  if (!line.starts_with(':')) return true;
  const Verb* verb = find_verb(split_verb(line).first);
  return verb != nullptr && verb->argument == Verb::Argument::term;
}

std::filesystem::path parse_path(std::string_view text) {
  if (text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0]) {
    return text.substr(1, text.size() - 2);
  }
  const char* home = std::getenv("HOME");
  if (home == nullptr || !text.starts_with("~/")) return text;
  return home + std::string(text.substr(1));
}

Term Request::term() const {
  if (argument.empty()) return session.results.last_in(session.engine());
  if (inspect::symbol_count(session.trs()) == 0) {
    throw UsageError("there are no rules yet; type one, as in 'add(0, y) -> y', or try :load FILE");
  }
  return session.results.parse({argument, prompt_source, line}, session.engine());
}

void Request::note(std::string_view text) const {
  out.finish();
  report(styled(text, Style::dim, STDERR_FILENO));
}

}  // namespace setjit::cli
