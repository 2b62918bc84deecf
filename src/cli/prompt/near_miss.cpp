#include "cli/prompt/near_miss.hpp"

#include <algorithm>

#include "cli/prompt/verbs/verbs.hpp"
#include "formats/text/source.hpp"
#include "formats/text/words.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"

namespace setjit::cli {
namespace {

std::string did_you_mean(const std::string& input) {
  return "did you mean " + formats::quote(input) + '?';
}

/// Maude ends a statement with a full stop, and mCRL2 with a semicolon.
std::string without_final_mark(std::string_view text) {
  if (text.ends_with('.') || text.ends_with(';')) text.remove_suffix(1);
  return std::string(inspect::trim(text));
}

/// Two sides, with a mark between them that stands outside all brackets.
struct Sides {
  std::string left;
  std::string_view mark;  ///< Empty where there is none.
  std::string right;
};

Sides split_sides(std::string_view text, std::initializer_list<std::string_view> marks) {
  std::ptrdiff_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += inspect::bracket_balance(text.substr(at, 1), Format::mcrl2);
    for (const std::string_view mark : marks) {
      if (depth != 0 || !text.substr(at).starts_with(mark)) continue;
      return {std::string(inspect::trim(text.substr(0, at))), mark,
              without_final_mark(text.substr(at + mark.size()))};
    }
  }
  return {};
}

std::string first_order_rule_hint(std::string_view text, const Session& session) {
  const auto [left, mark, right] =
      split_sides(text, {"->", ":=", "=>", "==", "!=", "<=", ">=", "\"", "=", "\u2192"});
  if (mark.empty() || left.empty() || right.empty()) return {};
  if (formats::is_one_of(mark, {"==", "!=", "<=", ">=", "\""})) return {};
  if (session.format() == Format::plain && mark == "=>") return {};
  if (session.format() == Format::ari) return "ARI writes a rule as (rule LEFT RIGHT)";
  if (mark == "->") return {};
  const std::string as_rule = formats::quote(left + " -> " + right);
  const auto ends_a_name = [&](char c) { return inspect::ends_name(c, session.format()); };
  if (std::ranges::any_of(left, ends_a_name) || inspect::is_symbol(session.trs(), left)) {
    return "a rule is written with '->'; did you mean " + as_rule + '?';
  }
  return "did you mean " + formats::quote(":let " + left + " = " + right) + ", or the rule " +
         as_rule + '?';
}

std::string equation_hint(std::string_view text) {
  // A `whr` has an `=` of its own, and a binder's sort may have an arrow.
  const auto [left, mark, right] =
      split_sides(text, {"whr", ":", "==", "!=", "<=", ">=", "=>", "=", "->"});
  if (mark == "=") {
    return "'==' compares, ':let' names a result, and ':rule' adds an equation; " +
           did_you_mean(":rule " + std::string(text));
  }
  if (mark != "->") return {};
  const bool has_condition = right.find('=') != std::string::npos;
  return "':rule' adds an equation; " +
         did_you_mean(":rule " + left + (has_condition ? " -> " : " = ") + right);
}

std::string declaration_hint(std::string_view keyword, std::string_view input,
                             const Session& session) {
  const Format format = session.format();
  if (format == Format::mcrl2) {
    const bool is_section = formats::is_one_of(keyword, {"sort", "cons", "map", "var", "eqn"});
    return "':rule' adds mCRL2's declarations and equations; " +
           (is_section ? did_you_mean(":rule " + without_final_mark(input) + ';')
                       : "try ':rule map f: Nat -> Nat;'");
  }
  const std::string opening = formats::is_one_of(keyword, {"map", "cons"})
                                  ? "this is mCRL2, which the prompt reads once a model is loaded; "
                                  : "";
  if (format == Format::rec || format == Format::rec2017) {
    return opening +
           "declare with ':declare sort S', ':declare f : S S -> S' or ':declare X Y : S'";
  }
  if (format == Format::ari) return opening + "declare a symbol with ':declare f 2'";
  return opening +
         "here a rule declares the symbols that it uses, and ':declare x y' makes variables";
}

/// For a line that starts with a word that another tool knows, or a command without its colon.
std::string keyword_hint(std::string_view input, const Session& session) {
  const std::string_view word = input.substr(0, input.find_first_of(inspect::blanks));
  const std::string_view rest = inspect::trim(input.substr(word.size()));
  if (inspect::is_symbol(session.trs(), word) || rest.starts_with("->")) return {};
  if (const Verb* verb = find_verb(word); verb != nullptr && verb->name == word) {
    return "a command starts with ':'; " + did_you_mean(':' + without_final_mark(input));
  }
  if (rest.empty()) return {};
  if (formats::is_one_of(word, {"red", "reduce", "rew", "rewrite", "eval"})) {
    return "a term on its own is rewritten; " + did_you_mean(without_final_mark(rest));
  }
  if (session.format() == Format::plain && word == "op" && rest.find(" : ") == std::string::npos) {
    return {};
  }
  const bool is_mcrl2 = session.format() == Format::mcrl2;
  if (!is_mcrl2 && formats::is_one_of(word, {"eq", "rl", "eqn"}))
    return first_order_rule_hint(rest, session);
  if (formats::is_one_of(word, {"fmod", "mod"})) {
    return "Maude is not read; type each equation as a rule, as in 'add(0, y) -> y'";
  }
  if (rest.starts_with('(') || !formats::is_one_of(word, {"sort", "sorts", "cons", "map", "var",
                                                          "vars", "eqn", "op", "ops", "symbols"})) {
    return {};
  }
  return declaration_hint(word, input, session);
}

}  // namespace

std::string near_miss(std::string_view input, const Session& session) {
  if (std::string hint = keyword_hint(input, session); !hint.empty()) return hint;
  return session.format() == Format::mcrl2 ? equation_hint(input)
                                           : first_order_rule_hint(input, session);
}

}  // namespace setjit::cli
