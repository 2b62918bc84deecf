#include "cli/prompt/prompt.hpp"

#include <algorithm>
#include <optional>

#include <unistd.h>

#include "cli/console/line_reader.hpp"
#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/prompt/editing/completion.hpp"
#include "cli/prompt/editing/editor.hpp"
#include "cli/prompt/verbs/verbs.hpp"
#include "inspect/queries/lexical.hpp"

namespace setjit::cli {
namespace {

class Prompt {
public:
  explicit Prompt(const Setup& setup) : session_(setup) {
    if (isatty(STDIN_FILENO) == 0) {
      if (!setup.file.empty()) session_.load(setup.file, setup.reading.format);
      piped_.emplace("-");
      interruptible_.emplace();
      return;
    }
    report(styled("setjit " SETJIT_VERSION, Style::bold, STDERR_FILENO) +
           ". Type a rule or a term, or :help. Ctrl-D quits.");
    if (isatty(STDOUT_FILENO) != 0) session_.style.powers = true;
    // A mistake in the file does not end the session: it can be mended and reloaded.
    if (!setup.file.empty()) execute(":reload", 0);
    survive_interrupts();
    editor_.emplace([this](std::string_view line) { return complete(line, session_); });
  }

  Status run() {
    while (!session_.finished) {
      const std::size_t first_line = line_number_ + 1;
      const std::optional<std::string> input = read_input();
      if (piped_) interruptible_->check();
      if (!input) break;
      if (!input->empty()) execute(*input, first_line);
    }
    return editor_ ? Status::done : status_;
  }

private:
  Editor::Outcome read_line(std::string& line, bool first) {
    ++line_number_;
    if (editor_) return editor_->read(line, first ? "setjit>" : "   ...>");
    return piped_->next(line, interruptible_->token()) ? Editor::Outcome::line
                                                       : Editor::Outcome::end;
  }

  /// One line, and more while a bracket is open. Nothing at the end of the input.
  std::optional<std::string> read_input() {
    const Format format = session_.format();
    std::string input;
    std::string for_history;
    std::ptrdiff_t open = 0;
    do {
      std::string line;
      const Editor::Outcome outcome = read_line(line, input.empty());
      if (outcome == Editor::Outcome::cancelled) return "";
      if (outcome == Editor::Outcome::end)
        return input.empty() ? std::nullopt : std::optional(input);
      if (input.empty() && inspect::is_blank(line, format)) return "";
      if (input.empty() && !may_continue(line)) {
        input = for_history = line;
        break;
      }
      open += inspect::bracket_balance(line, format);
      for_history.append(input.empty() ? "" : " ")
          .append(inspect::trim(inspect::strip_comment(line, format)));
      input.append(input.empty() ? "" : "\n").append(line);
    } while (open > 0);
    if (editor_) editor_->remember(for_history);
    return input;
  }

  void execute(std::string_view input, std::size_t line) {
    Output out;
    try {
      std::optional<Interruptible> own;
      const std::stop_token stop =
          piped_ ? interruptible_->token() : own.emplace(Interruptible::Overdue::wait).token();
      out.stop_on(stop);
      session_.stop_on(stop);
      const auto [verb, argument] = parse_input(input, session_);
      if (verb->argument != Verb::Argument::file && verb->name != "reload") {
        session_.warn_of_changes();
      }
      const Request request{session_, out, argument, line};
      if (verb->argument == Verb::Argument::term && verb->name != "rule") {
        declare_symbols_of_term(request,
                                argument.substr(verb->name == "let" ? argument.find('=') + 1 : 0));
      }
      verb->run(request);
      out.finish();
    } catch (const std::exception& error) {
      if (out.is_broken()) throw;
      out.abandon_line();
      const Failure failure = describe_failure(error);
      if (failure.status == Status::interrupted) {
        if (piped_) throw;
        report("");  // The terminal has echoed ^C, and left the cursor behind it.
      }
      report(failure.message);
      session_.report_stopped_rewrite();
      status_ = std::max(status_,
                         failure.status == Status::bad_usage ? Status::bad_input : failure.status);
    }
  }

  Session session_;
  std::optional<Editor> editor_;
  std::optional<LineReader> piped_;
  /// Ctrl-C ends a piped session as a whole, but on a terminal only the input at hand.
  std::optional<Interruptible> interruptible_;
  std::size_t line_number_ = 0;
  Status status_ = Status::done;
};

}  // namespace

Status run_prompt(const Setup& setup) { return Prompt(setup).run(); }

}  // namespace setjit::cli
