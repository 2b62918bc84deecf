#include "library/reading.hpp"

#include <algorithm>
#include <string>

#include <setjit/error.hpp>

#include "formats/readers.hpp"
#include "formats/text/lexer.hpp"
#include "formats/text/words.hpp"
#include "mcrl2/binary/reader.hpp"
#include "mcrl2/reader.hpp"

namespace setjit::detail {
namespace {

/// By the first line that only the older dialect would write.
Format rec_dialect(std::string_view text) {
  constexpr std::string_view directive = "#include";
  for (std::size_t at = formats::skip_blanks(text, 0, {}); at < text.size();
       at = formats::skip_blanks(text, at, {})) {
    const std::string_view line = text.substr(at, text.find('\n', at) - at);
    const std::string_view code = line.substr(0, line.find('#'));
    const bool includes =
        line.starts_with(directive) &&
        line.substr(formats::skip_blanks(line, directive.size(), {})).starts_with('"');
    if (includes || code.starts_with('%') || code.find("-><-") != std::string_view::npos ||
        code.find("->/<-") != std::string_view::npos) {
      return Format::rec2017;
    }
    at += line.size();
  }
  return Format::rec;
}

std::string_view word_at(std::string_view text, std::size_t offset) {
  std::size_t end = offset;
  while (end < text.size() && formats::blank_size(text, end) == 0 && text[end] != '(' &&
         text[end] != ')') {
    ++end;
  }
  return text.substr(offset, end - offset);
}

/// Whether a line starts as no other format does. `map(f, nil) -> nil` is a plain rule, although
/// `map` also starts a section of mCRL2.
bool starts_plain_rules(std::string_view line) {
  const std::string_view first = word_at(line, 0);
  const std::string_view rest = line.substr(formats::skip_blanks(line, first.size(), {}));
  if (first == "init" && line.find("->") == std::string_view::npos) return false;
  return rest.starts_with('(') || rest.starts_with("->") ||
         first.find("->") != std::string_view::npos ||
         formats::is_one_of(first, {"vars", "symbols"}) ||
         (formats::is_one_of(first, {"op", "strategy", "use"}) && !rest.empty());
}

/// For a line that starts with a bracket. WST and ARI have no arrow outside their brackets.
bool has_outer_arrow(std::string_view line) {
  std::ptrdiff_t depth = 0;
  for (std::size_t at = 0; at < line.size() && line[at] != ';'; ++at) {
    depth += line[at] == '(' ? 1 : line[at] == ')' ? -1 : 0;
    if (depth == 0 && line.substr(at).starts_with("->")) return true;
  }
  return false;
}

bool starts_maude(std::string_view first) {
  return first.starts_with("***") || first.starts_with("---") ||
         formats::is_one_of(first,
                            {"fmod", "mod", "smod", "omod", "fth", "th", "view", "load", "set"});
}

}  // namespace

Format format_of_ending(const std::filesystem::path& file) {
  const std::string ending = formats::lower_case(file.extension().string());
  if (ending == ".rec") return Format::rec;
  if (ending == ".ari") return Format::ari;
  if (ending == ".trs") return Format::wst;
  if (ending == ".rules") return Format::plain;
  if (ending == ".maude") return Format::maude;
  return ending == ".mcrl2" || ending == ".dataspec" ? Format::mcrl2 : Format::detect;
}

Format detect_format(const formats::Source& source, const std::filesystem::path& file) {
  const Format ending = format_of_ending(file);
  if (ending == Format::mcrl2) return ending;

  const std::string_view text = source.text();
  const std::size_t start = formats::skip_blanks(text, 0, "#%;");
  // A file of REC 2017 may do nothing but include others.
  if (start == text.size() && rec_dialect(text) == Format::rec) {
    source.fail(0, "the text is empty: it holds no rule set");
  }
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  const std::string_view first = word_at(text, start);
  if (first == "REC-SPEC") return rec_dialect(text);
  if (line.starts_with('(')) {
    const std::string_view head = word_at(text, formats::skip_blanks(text, start + 1, ";"));
    const bool ari = formats::is_one_of(head, {"format", "meta-info", "fun", "rule"}) ||
                     (ending == Format::ari && head != "VAR" && head != "RULES");
    if (ari) return Format::ari;
    const bool is_plain = (ending == Format::plain || has_outer_arrow(line)) &&
                          text.find("RULES") == std::string_view::npos && head != "VAR";
    return is_plain ? Format::plain : Format::wst;
  }
  if (starts_plain_rules(line)) return Format::plain;
  if (ending == Format::ari || ending == Format::wst) return ending;
  if (ending == Format::rec || start == text.size() ||
      formats::is_one_of(first, {"SORTS", "CONS", "OPNS"}))
    return rec_dialect(text);
  if (formats::is_one_of(first,
                         {"sort", "cons", "map", "var", "eqn", "act", "proc", "glob", "init"})) {
    return Format::mcrl2;
  }
  if (ending == Format::maude || starts_maude(first)) return Format::maude;
  if (first.starts_with('<')) source.fail(start, "XML (such as XTC) is not read; use ARI or WST");
  // The reader of plain rules has the best message for a line that is nearly a rule.
  if (ending == Format::plain || line.find_first_of("=>") != std::string_view::npos) {
    return Format::plain;
  }
  source.fail(start,
              "cannot tell the format: this starts like none of REC, ARI, WST and mCRL2, and is no "
              "rule such as 'f(x) -> x'");
}

Specification read_rules(const formats::Source& source, const std::filesystem::path& file,
                         ReadOptions options) {
  if (options.format == Format::detect) options.format = detect_format(source, file);
  switch (options.format) {
    case Format::rec:
    case Format::rec2017:
      return formats::read_rec(source, file, options);
    case Format::ari:
      return formats::read_ari(source);
    case Format::wst:
      return formats::read_wst(source);
    case Format::mcrl2:
      return mcrl2::read(source);
    case Format::plain:
      return formats::read_plain(source);
    case Format::maude:
      source.fail(formats::skip_blanks(source.text(), 0, {}),
                  "Maude is written by 'setjit convert', but not read; put each equation on a line "
                  "of its own, as in 'add(0, y) -> y', and leave out all else");
    default:
      throw InputError(source.name(), 0, 0, "there is no reader for this format");
  }
}

Specification read_rules(std::string bytes, const std::string& name,
                         const std::filesystem::path& file, const ReadOptions& options) {
  return read_rules(mcrl2::binary::as_text(std::move(bytes), name), file, options);
}

}  // namespace setjit::detail
