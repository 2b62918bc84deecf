#include "mcrl2/printing/description.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace setjit::mcrl2 {
namespace {

/// From the name of a sort to the `;` that ends its declaration, on one line and without comments.
std::string declaration_text(const SortDeclaration& sort, const Source& source) {
  if (!sort.definition) return std::string(sort.name.text);
  Lexer lexer(source, sort.name.offset);
  std::string text;
  for (std::size_t end = sort.name.offset; !lexer.at(";") && !lexer.at(Token::Kind::end);) {
    const Token token = lexer.next();
    text.append(token.offset == end ? "" : " ").append(token.text);
    end = token.offset + token.text.size();
  }
  return text;
}

std::string describe_function(const Function& function, const Declarations& declarations) {
  const SortTable& sorts = declarations.sorts();
  const std::string typed = std::string(function.name) + ": " + sorts.name(function.parameters) +
                            (function.parameters.empty() ? "" : " -> ") +
                            sorts.name(function.result);
  if (function.operation != nullptr) return "built in: " + typed;
  const bool constructs =
      std::ranges::count(declarations.constructors(function.result), &function) != 0;
  return (constructs ? "cons " : "map ") + typed + ';';
}

/// An equation that was added on its own becomes an `eqn` section, after a `var` section for the
/// variables that it took from the model.
std::string as_sections(const Document& addition, const Declarations& declarations) {
  const Variables& inherited = declarations.variables(addition.groups.front());
  std::set<std::string_view> used;
  std::size_t end = 0;
  for (Lexer lexer(*addition.source); !lexer.at(";") && !lexer.at(Token::Kind::end);) {
    const Token token = lexer.next();
    if (inherited.contains(token.text)) used.insert(token.text);
    end = token.offset + token.text.size();
  }
  std::string text;
  for (const std::string_view name : used) {
    text.append(text.empty() ? "var " : "    ").append(name);
    text += ": " + declarations.sorts().name(inherited.at(name)) + ";\n";
  }
  return text.append("eqn ").append(addition.source->text().substr(0, end)) + ';';
}

}  // namespace

std::vector<std::string> describe(std::string_view name, std::span<const Document> documents,
                                  const Declarations& declarations) {
  std::vector<std::string> lines;
  for (const Document& document : documents) {
    for (const SortDeclaration& sort : document.sorts) {
      if (sort.name.text != name) continue;
      lines.push_back("sort " + declaration_text(sort, *document.source) + ';');
    }
  }
  constexpr auto built_in_sorts = std::to_array<std::string_view>(
      {"Bool", "Pos", "Nat", "Int", "Real", "List", "FSet", "Set", "FBag", "Bag"});
  if (lines.empty() && std::ranges::count(built_in_sorts, name) != 0) {
    lines.push_back("built in: sort " + std::string(name));
  }
  for (const Function* function : declarations.functions(name)) {
    lines.push_back(describe_function(*function, declarations));
  }
  for (const Sort sort : declarations.variable_sorts(name)) {
    lines.push_back("var " + std::string(name) + ": " + declarations.sorts().name(sort) + ';');
  }
  return lines;
}

std::size_t count_own_sorts(std::span<const Document> documents) {
  std::set<std::string_view> names;
  for (const Document& document : documents) {
    for (const SortDeclaration& sort : document.sorts) names.insert(sort.name.text);
  }
  return names.size();
}

std::size_t count_own_functions(const Declarations& declarations) {
  return std::ranges::count(declarations.functions(), nullptr, &Function::operation);
}

std::string joined_text(std::span<const Document> documents, const Declarations& declarations) {
  std::string text;
  for (const Document& document : documents) {
    if (!text.empty()) text += '\n';
    if (!document.groups.empty() && document.groups.front().inherits_variables) {
      text += as_sections(document, declarations);
    } else {
      text += document.source->text();
    }
    if (!text.ends_with('\n')) text += '\n';
  }
  return text;
}

}  // namespace setjit::mcrl2
