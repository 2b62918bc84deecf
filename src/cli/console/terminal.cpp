#include "cli/console/terminal.hpp"

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <utility>

#include <sys/ioctl.h>
#include <unistd.h>

namespace setjit::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

struct LastLine {
  std::mutex mutex;
  bool holds_status = false;
  bool holds_output = false;

  /// Replaces the status with `text`.
  void write(std::string text) {
    if (std::exchange(holds_status, false)) text.insert(0, erase_line);
    std::fwrite(text.data(), 1, text.size(), stderr);
  }
} last_line;

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

bool is_capable_terminal(int descriptor) {
  return isatty(descriptor) != 0 && environment("TERM") != "dumb";
}

bool wants_colour(int descriptor) {
  return environment("NO_COLOR").empty() && is_capable_terminal(descriptor);
}

std::size_t terminal_width(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string_view escape_sequence(Style style) {
  switch (style) {
    case Style::bold:
      return "\033[1m";
    case Style::dim:
      return "\033[2m";
    case Style::error:
      return "\033[1;31m";
    case Style::warning:
      return "\033[1;35m";
    case Style::accent:
      break;
  }
  return "\033[36m";
}

std::string styled(std::string_view text, Style style, int descriptor) {
  if (!wants_colour(descriptor)) return std::string(text);
  return std::string(escape_sequence(style)).append(text).append(end_of_style);
}

void report(std::string_view message) {
  std::string text(message);
  using Label = std::pair<std::string_view, Style>;
  for (const auto& [label, style] : {Label{"error:", Style::error}, {"warning:", Style::warning}}) {
    if (const std::size_t at = text.find(label); at < text.find('\n')) {
      text.replace(at, label.size(), styled(label, style, STDERR_FILENO));
      break;
    }
  }
  const std::scoped_lock lock(last_line.mutex);
  last_line.write(text + '\n');
}

void show_status(std::string_view text) {
  // A line that wraps cannot be erased.
  text = text.substr(0, terminal_width(STDERR_FILENO) - 1);
  const std::scoped_lock lock(last_line.mutex);
  if (last_line.holds_output) return;
  last_line.write(styled(text, Style::dim, STDERR_FILENO));
  last_line.holds_status = true;
}

void make_way_for_output(bool line_open) {
  const std::scoped_lock lock(last_line.mutex);
  last_line.write({});
  last_line.holds_output = line_open;
}

}  // namespace setjit::cli
