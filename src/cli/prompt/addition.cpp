#include "cli/prompt/addition.hpp"

#include <algorithm>
#include <sstream>
#include <vector>

#include "cli/status.hpp"
#include "cli/values.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {
namespace {

/// As in a file, `:`, `->` and `/` need no blanks around them, and commas count as blanks.
std::vector<std::string> split_declaration(std::string_view text, Format format) {
  std::string spaced(inspect::strip_comment(text, format));
  if (format == Format::rec || format == Format::rec2017 || format == Format::plain) {
    std::ranges::replace(spaced, ',', ' ');
    for (const std::string_view mark : {":", "->", "/"}) {
      if (const std::size_t at = spaced.find(mark); at != std::string::npos) {
        spaced.insert(at + mark.size(), " ").insert(at, " ");
      }
    }
  }
  std::istringstream stream(spaced);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.emplace_back(formats::without_bars(word));
  return words;
}

bool is_number(std::string_view word) {
  return word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Whether the words can only be meant as variables, and not as `f Nat -> Nat` or `X Nat`.
bool are_variables(const std::vector<std::string>& words, const Trs& trs) {
  return !words.empty() && std::ranges::none_of(words, [&](const std::string& word) {
    return word == ":" || word == "->" || is_number(word) || inspect::is_sort(trs, word);
  });
}

Trs with_declaration(Trs trs, const std::string& text) {
  const Format format = inspect::format_of(trs);
  if (format == Format::mcrl2) {
    throw UsageError("in mCRL2, :rule takes declarations too, as in ':rule map f: Nat -> Nat;'");
  }
  const std::vector<std::string> words = split_declaration(text, format);
  const std::size_t count = words.size();
  if (count == 1) return trs.add_variable(words[0]);
  if (count == 2 && words[0] == "sort") return inspect::ready_for_sorts(trs).add_sort(words[1]);
  if (count == 2 && is_number(words[1])) return trs.add_symbol(words[0], parse_count(words[1]));
  if (count == 3 && words[1] == "/" && is_number(words[2])) {
    return trs.add_symbol(words[0], parse_count(words[2]));
  }
  if (are_variables(words, trs) && words[0] != "sort") {
    for (const std::string& name : words) trs.add_variable(name);
    return trs;
  }
  if (count > 2 && words[count - 2] == ":") {
    for (std::size_t i = 0; i < count - 2; ++i) trs.add_variable(words[i], words.back());
    return trs;
  }
  if (count > 3 && words[1] == ":" && words[count - 2] == "->") {
    return trs.add_symbol(words[0], {words.begin() + 2, words.end() - 2}, words.back());
  }
  throw UsageError(
      "expected 'sort S', a symbol as 'f : S S -> S' or variables as 'X Y : S'; "
      "without sorts, 'f 2' or 'X Y'");
}

}  // namespace

Trs Addition::applied_to(const Trs& trs) const {
  if (kind == Kind::operators) return inspect::with_operators(trs, {text, prompt_source, line});
  return kind == Kind::rule ? inspect::with_rule(trs, {text, prompt_source, line})
                            : with_declaration(trs, text);
}

}  // namespace setjit::cli
