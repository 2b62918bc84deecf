// How operators are written, for the parser and the printer alike.
#pragma once

#include <array>
#include <string_view>

namespace setjit::mcrl2 {

inline constexpr std::string_view empty_list_name = "[]";
inline constexpr std::string_view cons_name = "|>";
// Names for what is written with brackets. No text can spell them.
inline constexpr std::string_view empty_set_name = "{}";
inline constexpr std::string_view empty_bag_name = "{:}";
inline constexpr std::string_view set_insertion_name = "{_}";
inline constexpr std::string_view bag_insertion_name = "{_:_}";
inline constexpr std::string_view update_name = "[->]";
inline constexpr std::string_view application_name = "()";

/// A higher precedence binds more tightly.
inline constexpr int binder_precedence = 1;
inline constexpr int prefix_precedence = 13;
inline constexpr int postfix_precedence = 14;

struct Infix {
  std::string_view name;
  int precedence;
  bool groups_right = false;

  /// The lowest precedence that may stand on that side without brackets.
  constexpr int left_precedence() const { return groups_right ? precedence + 1 : precedence; }
  constexpr int right_precedence() const { return groups_right ? precedence : precedence + 1; }
};

inline constexpr auto infixes = std::to_array<Infix>({
    {"=>", 2, true}, {"||", 3, true}, {"&&", 4, true}, {"==", 5}, {"!=", 5},
    {"<", 6},        {"<=", 6},       {">=", 6},       {">", 6},  {"in", 6},
    {"|>", 7, true}, {"<|", 8},       {"++", 9},       {"+", 10}, {"-", 10},
    {"/", 11},       {"div", 11},     {"mod", 11},     {"*", 12}, {".", 12},
});

constexpr const Infix* find_infix(std::string_view name) {
  for (const Infix& infix : infixes) {
    if (infix.name == name) return &infix;
  }
  return nullptr;
}

constexpr bool is_prefix(std::string_view name) {
  return name == "!" || name == "-" || name == "#";
}

}  // namespace setjit::mcrl2
