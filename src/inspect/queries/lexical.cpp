#include "inspect/queries/lexical.hpp"

#include <algorithm>
#include <array>

#include "formats/plain/tokens.hpp"
#include "formats/rec/syntax.hpp"
#include "formats/text/lexer.hpp"

namespace setjit::inspect {
namespace {

struct Marks {
  std::string_view comment;
  std::string_view punctuation;  ///< What ends a name, besides blanks and comments.
};

Marks marks_of(Format format) {
  switch (format) {
    case Format::rec:
    case Format::rec2017:
      return {"#%", "(),;:<=>"};
    case Format::plain:
      return {"#%", "(),;:<=>+*/^!&|~@$?.\\"};
    case Format::mcrl2:
      return {"%", "(),[]{}!#&*+-./:;<=>|"};
    case Format::ari:
      return {";", "()|"};
    default:
      return {"", "(),|"};
  }
}

/// Visits the offset of each character that is in no string, up to the line's comment. Gives the
/// offset at which it stopped.
std::size_t visit_code(std::string_view line, Format format, const auto& visit) {
  const std::string_view comment = marks_of(format).comment;
  const std::string terminated(format == Format::plain ? line : "");
  std::size_t at = 0;
  while (at < line.size() && comment.find(line[at]) == std::string_view::npos) {
    visit(at);
    // A quote may also be part of a name, so names are passed whole.
    const bool is_token =
        format == Format::plain && (line[at] == '"' || formats::starts_rec_name(terminated, at));
    at = is_token ? formats::scan_plain(terminated, at).end() : at + 1;
  }
  return at;
}

}  // namespace

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

bool is_blank(std::string_view line, Format format) {
  return formats::skip_blanks(line, 0, marks_of(format).comment) == line.size();
}

std::string_view strip_comment(std::string_view line, Format format) {
  return line.substr(0, visit_code(line, format, [](std::size_t) {}));
}

std::ptrdiff_t bracket_balance(std::string_view line, Format format) {
  const std::string_view opening = format == Format::mcrl2 ? "([{" : "(";
  const std::string_view closing = format == Format::mcrl2 ? ")]}" : ")";
  std::ptrdiff_t balance = 0;
  visit_code(line, format, [&](std::size_t at) {
    if (opening.find(line[at]) != std::string_view::npos) ++balance;
    if (closing.find(line[at]) != std::string_view::npos) --balance;
  });
  return balance;
}

bool ends_name(char character, Format format) {
  const auto [comment, punctuation] = marks_of(format);
  return std::ranges::any_of(std::array{blanks, comment, punctuation}, [&](std::string_view marks) {
    return marks.find(character) != std::string_view::npos;
  });
}

std::vector<std::string_view> names_in(std::string_view text, Format format) {
  std::vector<std::string_view> names;
  for (std::size_t start = 0, end = 0; end <= text.size(); ++end) {
    if (end < text.size() && !ends_name(text[end], format)) continue;
    if (start != end) names.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  // In plain rules, a hyphen may also be a minus sign.
  for (std::size_t i = format == Format::plain ? names.size() : 0; i-- > 0;) {
    const std::string_view name = names[i];
    for (std::size_t start = 0, end = name.find('-'); end != std::string_view::npos || start != 0;
         end = name.find('-', start)) {
      names.push_back(name.substr(start, end - start));
      if (end == std::string_view::npos) break;
      start = end + 1;
    }
  }
  return names;
}

}  // namespace setjit::inspect
