#include "formats/mcrl2/sort_table.hpp"

#include <utility>

#include "formats/mcrl2/parser.hpp"

namespace setjit::mcrl2 {
namespace {

using formats::quote;

std::string spelling(const SortExpression& sort) {
  std::string text(sort.kind == SortExpression::Kind::function ? "->" : sort.token.text);
  for (const SortExpression& part : sort.parts) text += "(" + spelling(part) + ")";
  for (const Alternative& alternative : sort.alternatives) {
    text += "|" + std::string(alternative.name.text);
    for (const auto& [projection, field] : alternative.fields) {
      text += "(" + std::string(projection.value_or(Token{}).text) + ":" + spelling(field) + ")";
    }
    text += "?" + std::string(alternative.recogniser.value_or(Token{}).text);
  }
  return text;
}

std::string spelling(const SortDeclaration& declaration) {
  return declaration.definition ? spelling(*declaration.definition) : "";
}

/// Nested aliases could double the length of a name at each level.
std::string shortened(const std::string& name) {
  constexpr std::size_t longest = 400;
  return name.size() > longest ? name.substr(0, name.find_last_of(" (", longest)) + "..." : name;
}

}  // namespace

struct SortTable::Resolver {
  SortTable& table;
  runtime::Signature& signature;

  Sort add(Sort::Kind kind, std::string name, std::vector<Sort> parts = {}) {
    const runtime::Sort lowered =
        kind == Sort::Kind::declared ? signature.add_sort({.name = name}) : runtime::any_sort;
    table.entries_.push_back({std::move(name), std::move(parts), lowered});
    return {kind, static_cast<std::uint32_t>(table.entries_.size() - 1)};
  }

  Sort compound(Sort::Kind kind, std::string_view head, const std::vector<Sort>& parts,
                const std::string& name) {
    const auto [entry, added] = table.by_shape_.try_emplace({std::string(head), parts});
    if (added) entry->second = add(kind, shortened(name), parts);
    return entry->second;
  }

  Sort structure(const SortExpression& expression, const Source& source, std::string name) {
    const auto [entry, added] = table.by_shape_.try_emplace({spelling(expression), {}});
    if (added) {
      entry->second = add(Sort::Kind::declared, std::move(name));
      table.structures_.push_back({entry->second, &expression, &source});
    }
    return entry->second;
  }

  Sort named(const Token& name, const Source& source, std::size_t depth) {
    const auto found = table.named_.find(name.text);
    if (found == table.named_.end()) {
      formats::NearestName nearest(name.text);
      for (const auto& entry : table.named_) nearest.consider(entry.first);
      source.fail(name.offset, "unknown sort " + quote(name.text) + nearest.hint());
    }
    Named& named = found->second;
    if (named.sort) return *named.sort;
    if (std::exchange(named.resolving, true)) {
      source.fail(name.offset, "sort " + quote(name.text) +
                                   " is defined by itself; only a struct may be recursive");
    }
    const std::optional<SortExpression>& definition = named.declaration->definition;
    if (!definition) {
      named.sort = add(Sort::Kind::declared, std::string(name.text));
    } else if (definition->kind == SortExpression::Kind::structure) {
      named.sort = structure(*definition, *named.source, std::string(name.text));
    } else {
      named.sort = resolve(*definition, *named.source, depth + 1);
    }
    return *named.sort;
  }

  Sort resolve(const SortExpression& expression, const Source& source, std::size_t depth) {
    const Token& token = expression.token;
    source.check(sort_depth_limit, depth, token.offset);
    if (expression.kind == SortExpression::Kind::name) return named(token, source, depth);
    if (expression.kind == SortExpression::Kind::structure) {
      return structure(expression, source,
                       "struct " + std::string(expression.alternatives.front().name.text) + "...");
    }
    std::vector<Sort> parts;
    parts.reserve(expression.parts.size());
    for (const SortExpression& part : expression.parts) {
      parts.push_back(resolve(part, source, depth + 1));
    }
    if (expression.kind == SortExpression::Kind::function) {
      return compound(Sort::Kind::function, "->", parts,
                      "(" + table.name(std::span(parts).first(parts.size() - 1)) + " -> " +
                          table.name(parts.back()) + ")");
    }
    if (token.text == "List") {
      source.check(sort_depth_limit, parts.front().depth + 1, token.offset);
      return parts.front().list();
    }
    for (const std::string_view collection : {"Set", "FSet", "Bag", "FBag"}) {
      if (token.text != collection) continue;
      // A finite collection widens to any other, so they need not be told apart.
      const std::string head(collection.substr(collection.size() - 3));
      return compound(Sort::Kind::collection, head, parts, head + "(" + table.name(parts) + ")");
    }
    source.fail(token.offset, "expected List, Set or Bag before '(', found " + quote(token.text));
  }
};

SortTable::SortTable(std::span<const Document> documents, runtime::Signature& signature)
    : bool_(signature.add_sort({.name = "Bool"})),
      int_(signature.add_sort({.name = "Int", .numeric = true})),
      list_(signature.add_sort({.name = "List"})),
      nat_(signature.add_sort({.name = "Nat", .numeric = true, .least = 0})),
      pos_(signature.add_sort({.name = "Pos", .numeric = true, .least = 1})) {
  named_ = {{"Bool", {.sort = bool_sort}},
            {"Pos", {.sort = pos_sort}},
            {"Nat", {.sort = nat_sort}},
            {"Int", {.sort = int_sort}},
            {"Real", {.sort = real_sort}}};
  for (const Document& document : documents) {
    for (const SortDeclaration& declaration : document.sorts) {
      const Token& name = declaration.name;
      const auto [entry, added] = named_.insert({name.text, {&declaration, document.source}});
      const SortDeclaration* first = entry->second.declaration;
      if (added || (first != nullptr && spelling(*first) == spelling(declaration))) continue;
      document.source->fail(
          name.offset,
          "sort " + quote(name.text) +
              (first != nullptr ? " is already declared as another sort" : " is built in"));
    }
  }
  for (const Document& document : documents) {
    for (const SortDeclaration& declaration : document.sorts) {
      Resolver{*this, signature}.named(declaration.name, *document.source, 0);
    }
  }
}

Sort SortTable::resolve(const SortExpression& expression, const Source& source,
                        runtime::Signature& signature) {
  return Resolver{*this, signature}.resolve(expression, source, 0);
}

std::span<const Sort> SortTable::function_parts(Sort sort) const {
  if (sort.kind != Sort::Kind::function || sort.depth > 0) return {};
  return entries_[sort.index].parts;
}

std::string SortTable::name(Sort sort) const {
  const auto base = [&]() -> std::string {
    switch (sort.kind) {
      case Sort::Kind::unknown:
        return "?";
      case Sort::Kind::generic:
        return "S";
      case Sort::Kind::boolean:
        return "Bool";
      case Sort::Kind::pos:
        return "Pos";
      case Sort::Kind::nat:
        return "Nat";
      case Sort::Kind::integer:
        return "Int";
      case Sort::Kind::real:
        return "Real";
      case Sort::Kind::some_function:
        return "a function without its arguments";
      default:
        return entries_[sort.index].name;
    }
  };
  std::string text;
  for (std::uint32_t i = 0; i < sort.depth; ++i) text += "List(";
  return text + base() + std::string(sort.depth, ')');
}

std::string SortTable::name(std::span<const Sort> product) const {
  std::string text;
  for (const Sort sort : product) text += (text.empty() ? "" : " # ") + name(sort);
  return text;
}

std::string SortTable::construct(Sort sort) const {
  if (sort.kind == Sort::Kind::real) return "Real";
  if (sort.kind == Sort::Kind::collection) return entries_[sort.index].name.substr(0, 3);
  return "a function value";
}

runtime::Sort SortTable::lower(Sort sort) const {
  if (sort.depth > 0) return list_;
  if (sort.integral()) return int_;
  if (sort == bool_sort) return bool_;
  return sort.kind == Sort::Kind::declared ? entries_[sort.index].lowered : runtime::any_sort;
}

runtime::Sort SortTable::narrow(Sort sort) const {
  if (sort == pos_sort) return pos_;
  return sort == nat_sort ? nat_ : lower(sort);
}

Sort SortTable::lift(runtime::Sort sort) const {
  if (sort == runtime::any_sort) return unknown_sort;
  if (sort == list_) return unknown_sort.list();
  if (sort == int_ || sort == nat_ || sort == pos_) return pos_sort;
  if (sort == bool_) return bool_sort;
  for (std::uint32_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].lowered == sort) return {Sort::Kind::declared, i};
  }
  return unknown_sort;
}

}  // namespace setjit::mcrl2
