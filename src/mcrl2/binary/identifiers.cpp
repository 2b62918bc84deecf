#include "mcrl2/binary/identifiers.hpp"

#include <algorithm>

#include "mcrl2/sorts/operations.hpp"
#include "mcrl2/syntax/lexer.hpp"

namespace setjit::mcrl2::binary {
namespace {

bool starts_identifier(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool continues_identifier(char c) {
  return starts_identifier(c) || (c >= '0' && c <= '9') || c == '\'';
}

}  // namespace

bool is_identifier(std::string_view name) {
  if (name.empty() || !starts_identifier(name.front()) ||
      !std::ranges::all_of(name, continues_identifier)) {
    return false;
  }
  if (!mcrl2::is_reserved(name)) return true;
  // The keywords of formulas, of which a later mCRL2 has more than an earlier one, are names here.
  const formats::Source word(std::string(name), {});
  return mcrl2::Lexer(word).at(mcrl2::Token::Kind::name) && name != "sum" && name != "dist" &&
         name != "tau" && name != "delta";
}

bool is_built_in(std::string_view name) {
  return std::ranges::count(mcrl2::operations(), name, &mcrl2::Operation::name) != 0;
}

const std::string& Identifiers::declare_function(std::string_view name) {
  const auto [entry, is_new] = functions_.try_emplace(name);
  Function& function = entry->second;
  function.is_overloaded = !is_new || is_built_in(name);
  if (is_new) {
    const bool keeps_name = is_identifier(name) && taken_.emplace(name).second;
    function.identifier = keeps_name ? std::string(name) : fresh(name);
  }
  budget_.spend(function.identifier.size());
  return function.identifier;
}

const Identifiers::Function* Identifiers::function(std::string_view name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? nullptr : &found->second;
}

const std::string& Identifiers::variable(std::string_view name, std::string_view sort) {
  std::string& identifier = variables_[{name, sort}];
  if (identifier.empty()) identifier = fresh(name);
  return identifier;
}

std::string Identifiers::take_variables() {
  std::string text;
  for (const auto& [variable, identifier] : std::exchange(variables_, {})) {
    budget_.spend(identifier.size() + variable.second.size());
    text.append(text.empty() ? "" : " ").append(identifier + ": ").append(variable.second) += ';';
    taken_.erase(identifier);
  }
  return text;
}

const std::string& Identifiers::private_variable(char key) {
  std::string& identifier = private_variables_[key];
  if (identifier.empty()) identifier = fresh(std::string{'_', key});
  return identifier;
}

std::string Identifiers::fresh(std::string_view name) {
  std::string identifier(name);
  std::ranges::replace_if(identifier, [](char c) { return !continues_identifier(c); }, '_');
  if (identifier.empty() || !starts_identifier(identifier.front())) identifier.insert(0, "_");
  while (!is_identifier(identifier) || is_built_in(identifier) ||
         !taken_.insert(identifier).second) {
    identifier += '\'';
    budget_.spend(identifier.size());
  }
  return identifier;
}

}  // namespace setjit::mcrl2::binary
