// The verbs that read, write and edit the file of the rules.
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <string>
#include <utility>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/console/signals.hpp"
#include "cli/prompt/verbs/verbs.hpp"
#include "cli/values.hpp"
#include "formats/text/source.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {
namespace {

void note_loaded(const Request& request, Clock::time_point start) {
  request.note("Loaded " + inspect::show_count(request.session.trs().rule_count(), "rule") +
               " from " + request.session.setup().file.string() + " (" +
               inspect::show_seconds(Seconds(Clock::now() - start).count()) + ").");
}

bool is_same_file(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code missing;
  return first == second || equivalent(first, second, missing);
}

/// The text to write over the file that the rules were read from. It keeps all that the file says.
std::string extended_text(Session& session) {
  session.reload();  // The file may have changed.
  if (session.format() == Format::mcrl2) return session.trs().to_text();
  const formats::Source source = formats::Source::from_file(session.setup().file);
  if (session.format() == Format::plain) {
    std::ostringstream text;
    text << source.text() << (source.text().ends_with('\n') ? "" : "\n");
    inspect::print_additions(text, session.trs(), session.from_file());
    return std::move(text).str();
  }
  if (!inspect::has_skipped_meta(session.from_file()) &&
      source.text() == session.from_file().to_text()) {
    return session.trs().to_text();
  }
  throw UsageError("writing over " + formats::quote(session.setup().file.string()) +
                   " would lose its comments and layout; name another file, or use :edit");
}

/// In the format that the file's ending stands for, or else in that of the rules.
std::string converted_text(const Session& session, const std::filesystem::path& file) {
  std::vector<std::filesystem::path> inputs = session.files();
  inputs.push_back(session.setup().file);
  refuse_to_overwrite(file, inputs);
  const Format format = inspect::format_of_ending(file);
  if (format == Format::maude) {
    throw UsageError("a Maude file would not load back; 'setjit convert --to maude' writes one");
  }
  return session.with_all_terms().to_text(format);
}

Format read_back(const std::string& text, const std::filesystem::path& file, Format format) {
  try {
    return inspect::format_of(inspect::read_as_file(text, file, format));
  } catch (const InputError& error) {
    throw Error("the file is not written, since it would not load back: " + error.cause());
  }
}

/// Changes when the file is written.
auto stamp_of(const std::filesystem::path& file) {
  std::error_code missing;
  return std::pair(last_write_time(file, missing), file_size(file, missing));
}

/// The variable may hold options too, as in `code --wait`, so a shell reads it. The file's name
/// does not pass through the shell's parser.
void run_editor(const std::filesystem::path& file) {
  std::string editor = "vi";
  for (const char* variable : {"EDITOR", "VISUAL"}) {
    if (const char* value = std::getenv(variable); value != nullptr && *value != '\0')
      editor = value;
  }
  std::string shell = "/bin/sh";
  std::string option = "-c";
  // The terminal signals us and the shell too, but those keys are meant for the editor.
  const SignalHandler interrupts(SIGINT, [](int) {});
  const SignalHandler quits(SIGQUIT, [](int) {});
  std::string script = "trap : INT QUIT; " + editor + R"( "$1")";
  std::string path = absolute(file);
  char* const words[] = {shell.data(), option.data(), script.data(),
                         shell.data(), path.data(),   nullptr};
  const auto before = stamp_of(file);
  pid_t child = 0;
  if (const int error = posix_spawn(&child, words[0], nullptr, nullptr, words, environ)) {
    throw Error("cannot start the editor: " + formats::system_message(error));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  // `ed` and `vi` may report a failure for any mistyped command, though the file was saved.
  if ((!WIFEXITED(status) || WEXITSTATUS(status) != 0) && stamp_of(file) == before) {
    throw Error("the editor " + formats::quote(editor) +
                " failed, so the file was not read again; VISUAL or EDITOR names the editor");
  }
}

}  // namespace

void load_verb(const Request& request) {
  const auto start = Clock::now();
  request.session.load(parse_path(request.argument));
  note_loaded(request, start);
}

void reload_verb(const Request& request) {
  const auto start = Clock::now();
  request.session.reload();
  note_loaded(request, start);
}

void write_verb(const Request& request) {
  Session& session = request.session;
  const bool has_file = !session.files().empty();
  if (request.argument.empty() && !has_file) throw UsageError("usage: :write FILE");
  if (inspect::symbol_count(session.trs()) == 0) throw UsageError("there are no rules yet");
  const std::filesystem::path file =
      request.argument.empty() ? session.setup().file : parse_path(request.argument);
  const bool is_own = has_file && is_same_file(file, session.setup().file);
  if (is_own && !session.has_additions()) {
    request.note("Nothing has been added since " + file.string() + " was read.");
    return;
  }

  const std::string text = is_own ? extended_text(session) : converted_text(session, file);
  const Format format = read_back(text, file, is_own ? session.format() : Format::detect);
  replace_file(file, [&](Output& out) { out << text; });
  if (is_own ? is_regular_file(file)
             : !has_file && format == session.format() && replaceable_file(file)) {
    session.move_to(file);
  }
  request.note("Wrote " + inspect::show_count(session.trs().rule_count(), "rule") + " to " +
               file.string() + '.');
}

void edit_verb(const Request& request) {
  Session& session = request.session;
  const std::filesystem::path file =
      request.argument.empty() ? session.setup().file : parse_path(request.argument);
  if (file.empty()) {
    throw UsageError("there is no file yet; try :write FILE, or :edit FILE");
  }
  const bool is_own = is_same_file(file, session.setup().file);
  if (!is_own && session.has_additions()) {
    throw UsageError(
        "loading another file would drop what has been added; :write it first, or "
        ":load that file");
  }
  run_editor(file);
  is_own ? reload_verb(request) : load_verb(request);
}

}  // namespace setjit::cli
