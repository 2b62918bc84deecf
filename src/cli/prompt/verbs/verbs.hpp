// The commands of the prompt, called verbs to tell them from the program's commands.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>
#include <utility>

#include "cli/console/output.hpp"
#include "cli/prompt/session.hpp"

namespace setjit::cli {

/// One input, as its verb gets it.
struct Request {
  Session& session;
  Output& out;
  std::string_view argument;  ///< Trimmed.
  std::size_t line;

  /// The argument as a term, not yet rewritten; the last result where there is no argument.
  Term term() const;
  const std::stop_token& stop() const { return session.setup().limits.stop; }
  /// A remark beside the results, on standard error.
  void note(std::string_view text) const;
};

struct Verb {
  /// Decides how the argument is completed, and whether it may run over several lines.
  enum class Argument { keyword, file, term, symbol };

  std::string_view name;
  std::string_view usage;  ///< Of the argument: empty for none, in brackets where it is optional.
  std::string_view help;
  void (*run)(const Request&);
  Argument argument = Argument::keyword;
  std::span<const std::string_view> keywords;
};

/// In the order of the help, which is also the order in which a prefix finds them.
std::span<const Verb> verbs();
const Verb* find_verb(std::string_view prefix);
/// The verb that `input` calls for, and its argument. A line that is a term or a rule has a verb
/// without a name.
std::pair<const Verb*, std::string_view> parse_input(std::string_view input,
                                                     const Session& session);
/// Whether an open bracket in this first line asks for another.
bool may_continue(std::string_view line);
/// Takes off quotes, and expands `~/`.
std::filesystem::path parse_path(std::string_view text);

// result_verbs.cpp
void evaluate_verb(const Request& request);
void let_verb(const Request& request);
void names_verb(const Request& request);
void why_verb(const Request& request);
void print_verb(const Request& request);
void shared_verb(const Request& request);
void save_verb(const Request& request);
void save_shared_verb(const Request& request);

// study_verbs.cpp
void trace_verb(const Request& request);
void step_verb(const Request& request);
void matches_verb(const Request& request);
void profile_verb(const Request& request);
void check_verb(const Request& request);

// process_verbs.cpp
void state_verb(const Request& request);
void transitions_verb(const Request& request);
void take_verb(const Request& request);
void back_verb(const Request& request);

// file_verbs.cpp
void load_verb(const Request& request);
void reload_verb(const Request& request);
void write_verb(const Request& request);
void edit_verb(const Request& request);

// name_verbs.cpp
void info_verb(const Request& request);
void type_verb(const Request& request);

// session_verbs.cpp
/// Under plain rules, a term declares its symbols as a rule does. This loads the rules anew, so it
/// comes before the verb that reads the term.
void declare_symbols_of_term(const Request& request, std::string_view term);
void plain_line_verb(const Request& request);
void rule_verb(const Request& request);
void declare_verb(const Request& request);
void undo_verb(const Request& request);
void rules_verb(const Request& request);
void memo_verb(const Request& request);
void strategy_verb(const Request& request);
void compiler_verb(const Request& request);
std::span<const std::string_view> limit_names();
void limits_verb(const Request& request);
std::span<const std::string_view> setting_names();
void set_verb(const Request& request);
void stats_verb(const Request& request);

}  // namespace setjit::cli
