#include "formats/text/source.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

#include <setjit/error.hpp>

#include "formats/system/descriptor.hpp"
#include "formats/text/encoding.hpp"

namespace setjit::formats {
namespace {

std::string describe_excess(const Limit& limit) {
  return "the limit of " + std::to_string(limit.most) + ' ' + std::string(limit.what) +
         " is exceeded";
}

/// Appends `text` without the control characters that would command a terminal, and returns the
/// blanks that take up the same room.
std::string append_printable(std::string& out, std::string_view text) {
  std::string blanks;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    const bool printable = code == '\t' || (code >= ' ' && (code < 0x7F || code >= 0xA0));
    out += printable ? text.substr(0, size) : "?";
    blanks.append(display_width(code), code == '\t' ? '\t' : ' ');
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return blanks;
}

/// The start of the character that holds the byte at `offset`.
std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() && is_continuation(text[offset])) --offset;
  return offset;
}

constexpr std::size_t edit_cost = 4;

/// The cost of the insertions, deletions, replacements and swaps of neighbours that turn one name
/// into the other. A change of case costs 1.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  std::vector<std::size_t> row(to.size() + 1);
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = j * edit_cost;
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i * edit_cost;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const char a = from[i - 1];
      const char b = to[j - 1];
      const std::size_t replace = a == b ? 0 : lower(a) == lower(b) ? 1 : edit_cost;
      row[j] = std::min({above[j] + edit_cost, row[j - 1] + edit_cost, above[j - 1] + replace});
      if (i > 1 && j > 1 && a == to[j - 2] && b == from[i - 2]) {
        row[j] = std::min(row[j], two_above[j - 2] + edit_cost);
      }
    }
  }
  return row.back();
}

[[noreturn]] void refuse_file(const std::string& name, const std::string& cause) {
  throw InputError(name, 0, 0, cause);
}

/// Appends all that is left of a stream, which is null where it could not be opened.
void read_stream(std::FILE* stream, const std::string& name, std::string& bytes) {
  std::array<char, 16384> block;
  while (stream != nullptr && std::ferror(stream) == 0) {
    if (std::feof(stream) != 0) return;
    const std::size_t size = std::fread(block.data(), 1, block.size(), stream);
    if (bytes.size() + size > file_size_limit.most) {
      refuse_file(name, describe_excess(file_size_limit));
    }
    bytes.append(block.data(), size);
  }
  refuse_file(name, "cannot read the file: " + system_message());
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file) {
  const std::string name = file.string();
  std::error_code error;
  if (is_directory(file, error)) refuse_file(name, "this is a folder, not a file");
  std::string bytes;
  if (const std::uintmax_t size = file_size(file, error); !error) {
    if (size > file_size_limit.most) refuse_file(name, describe_excess(file_size_limit));
    bytes.reserve(size);
  }
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rbe"));
  read_stream(stream.get(), name, bytes);
  return bytes;
}

std::string read_standard_input() {
  std::string bytes;
  read_stream(stdin, standard_input_name, bytes);
  return bytes;
}

Source::Source(std::string bytes, std::string name, std::size_t line) : name_(std::move(name)) {
  if (bytes.size() > file_size_limit.most) {
    throw InputError(name_, 0, 0, describe_excess(file_size_limit));
  }
  text_ = decode(std::move(bytes));
  checkpoints_.push_back({line, 1});
  for (std::size_t at = 0; at + checkpoint_distance <= text_.size(); at += checkpoint_distance) {
    checkpoints_.push_back(checkpoints_.back());
    checkpoints_.back().advance(text().substr(at, checkpoint_distance));
  }
  if (const std::size_t nul = text_.find('\0'); nul != std::string::npos) {
    fail(nul, "this is not text: it holds a NUL character");
  }
}

void Source::Cursor::advance(std::string_view text) {
  if (const std::size_t last = text.rfind('\n'); last != std::string_view::npos) {
    line += std::ranges::count(text, '\n');
    column = 1;
    text.remove_prefix(last + 1);
  }
  column += text.size() - std::ranges::count_if(text, is_continuation);
}

Source::Cursor Source::cursor(std::size_t offset) const {
  offset = std::min(offset, text_.size());
  Cursor at = checkpoints_[offset / checkpoint_distance];
  at.advance(text().substr(offset - offset % checkpoint_distance, offset % checkpoint_distance));
  return at;
}

automaton::Place Source::place(std::size_t offset) const {
  const auto [line, column] = cursor(offset);
  return {name_, static_cast<std::uint32_t>(line), static_cast<std::uint32_t>(column)};
}

std::string Source::excerpt(std::size_t offset) const {
  constexpr std::size_t width = 120;
  offset = character_start(text_, offset);
  std::string_view before = text().substr(0, offset);
  before.remove_prefix(before.rfind('\n') + 1);
  std::string_view after = text().substr(offset);
  after = after.substr(0, after.find('\n'));
  if (before.empty() && after.empty()) return {};

  std::string line;
  std::string caret;
  if (before.size() + after.size() > width && before.size() > width / 2) {
    before.remove_prefix(character_start(before, before.size() - width / 2));
    caret = append_printable(line, "...");
  }
  caret += append_printable(line, before);
  const std::string_view shown = after.substr(0, character_start(after, width - before.size()));
  append_printable(line, shown);
  return line + (shown.size() < after.size() ? "...\n" : "\n") + caret + '^';
}

std::string Source::with_part(std::size_t offset, std::string_view cause) const {
  const auto next = std::ranges::upper_bound(parts_, offset, {}, &Part::offset);
  if (next == parts_.begin() || next[-1].name.empty()) return std::string(cause);
  return "in " + next[-1].name + ": " + std::string(cause);
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  // What is missing at the end of the text is missing after its last word.
  if (offset >= text_.size()) offset = text_.find_last_not_of(" \t\n") + 1;
  const auto [line, column] = cursor(offset);
  throw InputError(name_, line, column, with_part(offset, cause), excerpt(offset));
}

void Source::check(const Limit& limit, std::size_t count, std::size_t offset) const {
  if (count > limit.most) fail(offset, describe_excess(limit));
}

std::string Source::warning(std::size_t offset, std::string_view cause) const {
  const auto [line, column] = cursor(offset);
  return name_ + ':' + std::to_string(line) + ':' + std::to_string(column) +
         ": warning: " + with_part(offset, cause);
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  const std::string_view shown = text.substr(0, character_start(text, longest));
  std::string quoted = "'";
  append_printable(quoted, shown);
  return quoted + (shown.size() < text.size() ? "...'" : "'");
}

void NearestName::consider(std::string_view known) {
  constexpr std::size_t longest = 100;  // Comparing takes quadratic time.
  const auto [shorter, longer] = std::minmax({known.size(), unknown_.size()});
  const std::size_t edits = std::min<std::size_t>((longer + 1) / 3, 3);
  if (longer > longest || longer - shorter > edits || known == unknown_) return;
  const std::size_t distance = edit_distance(unknown_, known);
  if (distance >= (edits + 1) * edit_cost) return;
  // Ties go by spelling, so that the order of a hash table does not show.
  if (distance < distance_ || (distance == distance_ && known < nearest_)) {
    distance_ = distance;
    nearest_ = known;
  }
}

std::string NearestName::hint() const {
  return nearest_.empty() ? "" : "; did you mean " + quote(nearest_) + '?';
}

std::string_view without_bars(std::string_view name) {
  const bool is_barred = name.size() > 2 && name.front() == '|' && name.back() == '|';
  return is_barred ? name.substr(1, name.size() - 2) : name;
}

std::string list_names(const std::vector<std::string>& names) {
  constexpr std::size_t most_listed = 20;  // About what fits on a line.
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i == most_listed) return text + " and " + std::to_string(names.size() - i) + " more";
    text.append(i == 0 ? "" : i + 1 == names.size() ? " and " : ", ").append(names[i]);
  }
  return text;
}

}  // namespace setjit::formats
