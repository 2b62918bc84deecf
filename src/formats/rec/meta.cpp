#include "formats/rec/meta.hpp"

#include <algorithm>
#include <charconv>
#include <system_error>
#include <utility>

#include <setjit/error.hpp>

#include "formats/system/child_process.hpp"

namespace setjit::formats {
namespace {

constexpr std::size_t awk_memory = std::size_t{1} << 30U;

/// The length of the word, comment, string or regular expression at the start of `awk`, else 1.
/// A slash after an operand divides.
std::size_t awk_token_size(std::string_view awk, bool after_operand) {
  const char first = awk.front();
  if (first == '#') return std::min(awk.find('\n'), awk.size());
  if (is_word_character(first))
    return std::ranges::find_if_not(awk, is_word_character) - awk.begin();
  if (first != '"' && (first != '/' || after_operand)) return 1;
  std::size_t end = 1;
  while (end < awk.size() && awk[end] != first && awk[end] != '\n') end += awk[end] == '\\' ? 2 : 1;
  return std::min(end + 1, awk.size());
}

/// Puts the statements between function definitions into BEGIN rules, each line where it was.
std::string awk_program(std::string_view block) {
  std::string program = "BEGIN {";
  std::ptrdiff_t depth = 0;
  bool in_function = false;
  bool after_operand = false;
  while (!block.empty()) {
    const std::string_view token = block.substr(0, awk_token_size(block, after_operand));
    block.remove_prefix(token.size());
    if (depth == 0 && (token == "function" || token == "func")) {
      program += "} ";
      in_function = true;
    }
    program += token;
    if (token == "{") ++depth;
    if (token == "}" && --depth == 0 && std::exchange(in_function, false)) program += " BEGIN {";
    if (token != " " && token != "\t") {
      after_operand =
          is_word_character(token[0]) || token == ")" || token == "]" || token[0] == '"';
    }
  }
  return program + "\n}\n";
}

/// The sandbox lets `@include` through, which would read any file as a program.
void refuse_awk_includes(const Source& source, std::size_t offset, std::string_view block) {
  for (std::size_t at = block.find('@'); at != std::string_view::npos;
       at = block.find('@', at + 1)) {
    const std::size_t word = std::min(block.find_first_not_of(" \t\n\\", at + 1), block.size());
    if (block.substr(word).starts_with("include")) {
      source.fail(offset + at, "a META block may not use '@include'");
    }
  }
}

/// gawk's last line is `gawk: -:LINE: message`, with a caret first after a syntax error.
[[noreturn]] void report_awk_error(const Source& source, const Token& opening,
                                   std::string_view block, std::string_view errors) {
  constexpr std::string_view prefix = "gawk: -:";
  std::size_t offset = opening.offset;
  std::string_view message = errors.substr(0, errors.find_last_not_of('\n') + 1);
  message.remove_prefix(message.rfind('\n') + 1);
  if (message.starts_with(prefix)) {
    std::size_t line = 0;
    const char* end =
        std::from_chars(message.data() + prefix.size(), message.data() + message.size(), line).ptr;
    message.remove_prefix(end - message.data());
    message.remove_prefix(std::min(message.find_first_not_of(": \t^"), message.size()));
    std::size_t start = 0;
    for (; line > 1 && start < block.size(); --line) {
      start = std::min(block.find('\n', start), block.size()) + 1;
    }
    offset = skip_blanks(source.text(), opening.end() + start, {});
  }
  source.fail(offset, "the META block failed" + (message.empty() ? "" : ": " + quote(message)));
}

}  // namespace

std::string run_meta(const Source& source, const Token& opening, std::string_view block,
                     MetaBudget& budget) {
  using Clock = std::chrono::steady_clock;
  refuse_awk_includes(source, opening.end(), block);
  const Clock::time_point start = Clock::now();
  ChildResult result;
  try {
    result = run_child({"gawk", "--sandbox", "-f", "-"}, awk_program(block),
                       {.time = budget.time, .output = budget.output, .memory = awk_memory});
  } catch (const std::system_error& error) {
    source.fail(opening.offset,
                "a META block needs gawk, which cannot be run: " + error.code().message());
  }
  switch (result.ending) {
    case ChildResult::Ending::failure:
      report_awk_error(source, opening, block, result.errors);
    case ChildResult::Ending::out_of_time:
      source.fail(opening.offset, "the META block was stopped at its time limit");
    case ChildResult::Ending::too_much_output:
      source.fail(opening.offset, "the META block was stopped at its limit on output");
    case ChildResult::Ending::out_of_memory:
      source.fail(opening.offset, "the META block was stopped at its limit on memory");
    case ChildResult::Ending::cancelled:
      throw Stopped(StopReason::cancelled);
    case ChildResult::Ending::success:
      break;
  }
  budget.time -= std::chrono::ceil<std::chrono::milliseconds>(Clock::now() - start);
  budget.output -= result.output.size();
  return std::move(result.output);
}

}  // namespace setjit::formats
