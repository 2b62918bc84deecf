#include "cli/prompt/editing/history.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <new>
#include <string_view>

#include <sys/mman.h>

#include "cli/console/output.hpp"
#include "cli/console/terminal.hpp"

namespace setjit::cli {
namespace {

std::filesystem::path history_file() {
  if (const char* file = std::getenv("SETJIT_HISTORY")) return file;
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state != '\0') {
    return std::filesystem::path(state) / "setjit/history";
  }
  const char* home = std::getenv("HOME");
  return home == nullptr ? "" : std::filesystem::path(home) / ".local/state/setjit/history";
}

/// Whether the file is missing, is empty, or starts as libedit's do.
bool may_hold_history(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!exists(file, ignored)) return !file.empty();
  if (!is_regular_file(file, ignored)) return false;
  constexpr std::string_view first_line = "_HiStOrY_V2_\n";
  std::string start(first_line.size(), '\0');
  std::ifstream(file).read(start.data(), std::ssize(start));
  return start == first_line || file_size(file, ignored) == 0;
}

InputHistory::Entries load_history(const std::filesystem::path& file) {
  constexpr int most_entries = 1000;
  InputHistory::Entries entries(history_init(), history_end);
  if (!entries) throw std::bad_alloc();
  HistEvent event;
  history(entries.get(), &event, H_SETSIZE, most_entries);
  history(entries.get(), &event, H_SETUNIQUE, 1);
  if (may_hold_history(file)) history(entries.get(), &event, H_LOAD, file.c_str());
  return entries;
}

/// libedit would empty the file first, and not notice a full disk. So it writes to memory.
void print_history(Output& out, History* entries) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> text(
      fdopen(memfd_create("history", MFD_CLOEXEC), "w+"), std::fclose);
  HistEvent event;
  if (!text || history(entries, &event, H_SAVE_FP, text.get()) < 0 ||
      std::fseek(text.get(), 0, SEEK_SET) != 0) {
    throw std::bad_alloc();
  }
  for (int byte = 0; (byte = std::fgetc(text.get())) != EOF;) out.put(static_cast<char>(byte));
}

}  // namespace

InputHistory::InputHistory() : file_(history_file()), entries_(load_history(file_)) {
  if (std::error_code ignored; is_regular_file(file_, ignored) && !may_hold_history(file_)) {
    report("setjit: warning: '" + file_.string() +
           "' is not a history file, so no history is saved; SETJIT_HISTORY names another");
  }
}

void InputHistory::add(const std::string& entry) {
  HistEvent event;
  history(entries_.get(), &event, H_ENTER, entry.c_str());
  if (!may_hold_history(file_)) return;
  std::error_code ignored;
  create_directories(file_.parent_path(), ignored);
  const Entries on_file = load_history(file_);
  history(on_file.get(), &event, H_ENTER, entry.c_str());
  try {
    replace_file(file_, [&](Output& out) {
      out.set_permissions(std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
      print_history(out, on_file.get());
    });
  } catch (const std::exception&) {
    return;  // A history that cannot be kept is no reason to trouble the user.
  }
}

}  // namespace setjit::cli
