#include "formats/first_order/variable_names.hpp"

#include <algorithm>
#include <span>

namespace setjit::formats {

bool looks_like_variable(std::string_view name) {
  if (name.empty() || name == "z") return false;
  if (name.front() >= 'A' && name.front() <= 'Z') return true;
  if (std::string_view("mnuvwxyz").find(name.front()) == std::string_view::npos) return false;
  name.remove_prefix(name.substr(1).starts_with('s') ? 2 : 1);
  return name.find_first_not_of("0123456789'") == std::string_view::npos;
}

bool has_brackets(const ParsedTerm& term, const NameToken& word) {
  const std::string_view text = term.source->text();
  return word.arity > 0 ||
         text.substr(skip_blanks(text, word.offset + word.size, {})).starts_with('(');
}

std::vector<Name> apparent_variables(const ParsedTerm& lhs) {
  std::vector<Name> names;
  for (const NameToken& word : std::span(lhs.words).subspan(1)) {
    if (!has_brackets(lhs, word)) names.push_back(Name::of(*lhs.source, word));
  }
  const auto has = [&](std::string_view text) {
    return std::ranges::find(names, text, &Name::text) != names.end();
  };
  const bool z_is_third = has("x") && has("y");
  std::erase_if(names, [&](const Name& name) {
    return name.text == "z" ? !z_is_third : !looks_like_variable(name.text);
  });
  return names;
}

}  // namespace setjit::formats
