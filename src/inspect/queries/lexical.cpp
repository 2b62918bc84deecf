#include "inspect/queries/lexical.hpp"

#include <algorithm>
#include <array>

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
    case Format::plain:
      return {"#%", "(),;:<=>"};
    case Format::mcrl2:
      return {"%", "(),[]{}!#&*+-./:;<=>|"};
    case Format::ari:
      return {";", "()|"};
    default:
      return {"", "(),|"};
  }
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
  return line.substr(0, line.find_first_of(marks_of(format).comment));
}

std::ptrdiff_t bracket_balance(std::string_view line, Format format) {
  const std::string_view opening = format == Format::mcrl2 ? "([{" : "(";
  const std::string_view closing = format == Format::mcrl2 ? ")]}" : ")";
  std::ptrdiff_t balance = 0;
  for (const char character : strip_comment(line, format)) {
    if (opening.find(character) != std::string_view::npos) ++balance;
    if (closing.find(character) != std::string_view::npos) --balance;
  }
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
  return names;
}

}  // namespace setjit::inspect
