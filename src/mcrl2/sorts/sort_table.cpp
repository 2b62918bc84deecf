#include "mcrl2/sorts/sort_table.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "mcrl2/syntax/mistakes.hpp"
#include "mcrl2/syntax/parser.hpp"

namespace setjit::mcrl2 {
namespace {

using formats::quote;

constexpr auto collections =
    std::to_array<std::pair<std::string_view, Sort::Kind>>({{"FSet", Sort::Kind::finite_set},
                                                            {"Set", Sort::Kind::set},
                                                            {"FBag", Sort::Kind::finite_bag},
                                                            {"Bag", Sort::Kind::bag}});

/// Text that reads back as the same sort wherever a sort may stand.
std::string spelling(const SortExpression& sort) {
  std::string text;
  for (const SortExpression& part : sort.parts) {
    if (!text.empty()) text += &part == &sort.parts.back() ? " -> " : " # ";
    text += spelling(part);
  }
  for (const auto& [name, fields, recogniser] : sort.alternatives) {
    text.append(text.empty() ? "struct " : " | ").append(name.text);
    for (const Alternative::Field& field : fields) {
      text += &field == &fields.front() ? "(" : ", ";
      if (field.projection) text.append(field.projection->text).append(": ");
      text += spelling(field.sort) + (&field == &fields.back() ? ")" : "");
    }
    if (recogniser) text.append("?").append(recogniser->text);
  }
  if (sort.kind == SortExpression::Kind::name) return std::string(sort.token.text);
  const bool has_name = sort.kind == SortExpression::Kind::container;
  return std::string(has_name ? sort.token.text : "") + "(" + text + ")";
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

std::optional<Sort::Kind> collection_named(std::string_view name) {
  for (const auto& [written, kind] : collections) {
    if (written == name) return kind;
  }
  return std::nullopt;
}

struct SortTable::Resolver {
  const SortTable& table;
  runtime::Signature* signature;  ///< None once the declarations are complete.

  Sort add(std::string name) {
    const runtime::Sort lowered =
        signature != nullptr ? signature->add_sort({.name = name}) : runtime::any_sort;
    table.entries_.push_back({std::move(name), {}, lowered});
    return {Sort::Kind::declared, static_cast<std::uint32_t>(table.entries_.size() - 1)};
  }

  Sort structure(const SortExpression& expression, const Source& source, std::string_view name) {
    const auto [entry, added] = table.by_spelling_.try_emplace(spelling(expression));
    if (added) {
      entry->second = add(name.empty() ? shortened(entry->first) : std::string(name));
      if (signature != nullptr) table.structures_.push_back({entry->second, &expression, &source});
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
    if (named.resolving) {
      source.fail(name.offset, "sort " + quote(name.text) +
                                   " is defined by itself; only a struct may be recursive");
    }
    named.resolving = true;
    const std::optional<SortExpression>& definition = named.declaration->definition;
    if (!definition) {
      named.sort = add(std::string(name.text));
    } else if (definition->kind == SortExpression::Kind::structure) {
      named.sort = structure(*definition, *named.source, name.text);
    } else {
      try {
        named.sort = resolve(*definition, *named.source, depth + 1);
      } catch (const InputError&) {
        named.sort = unknown_sort;  // So that its uses are no further mistakes.
        throw;
      }
    }
    return *named.sort;
  }

  Sort resolve(const SortExpression& expression, const Source& source, std::size_t depth) {
    const Token& token = expression.token;
    source.check(sort_depth_limit, depth, token.offset);
    if (expression.kind == SortExpression::Kind::name) return named(token, source, depth);
    if (expression.kind == SortExpression::Kind::structure)
      return structure(expression, source, {});
    std::vector<Sort> parts;
    parts.reserve(expression.parts.size());
    for (const SortExpression& part : expression.parts) {
      parts.push_back(resolve(part, source, depth + 1));
    }
    for (const Sort part : parts) {
      source.check(sort_depth_limit, table.height(part) + 1, token.offset);
    }
    if (expression.kind == SortExpression::Kind::function) {
      return table.compound(Sort::Kind::function, parts);
    }
    if (token.text == "List") {
      source.check(sort_depth_limit, parts.front().depth + 1, token.offset);
      return parts.front().list();
    }
    if (const auto kind = collection_named(token.text)) return table.compound(*kind, parts);
    source.fail(token.offset, "expected List, Set or Bag before '(', found " + quote(token.text));
  }
};

SortTable::SortTable(std::span<const Document> documents, runtime::Signature& signature)
    : bool_(signature.add_sort({.name = "Bool"})),
      int_(signature.add_sort({.name = "Int", .numeric = true})),
      list_(signature.add_sort({.name = "List"})),
      nat_(signature.add_sort({.name = "Nat", .numeric = true, .least = 0})),
      pos_(signature.add_sort({.name = "Pos", .numeric = true, .least = 1})),
      set_(signature.add_sort({.name = "Set"})),
      bag_(signature.add_sort({.name = "Bag"})),
      function_(signature.add_sort({.name = "function"})) {
  Mistakes mistakes;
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
      const std::string cause = first != nullptr ? "already declared as another sort" : "built in";
      mistakes.attempt(
          [&] { document.source->fail(name.offset, "sort " + quote(name.text) + " is " + cause); });
    }
  }
  for (const Document& document : documents) {
    for (const SortDeclaration& declaration : document.sorts) {
      mistakes.attempt(
          [&] { Resolver{*this, &signature}.named(declaration.name, *document.source, 0); });
    }
  }
  mistakes.report();
}

Sort SortTable::declare(const SortExpression& expression, const Source& source,
                        runtime::Signature& signature) {
  return Resolver{*this, &signature}.resolve(expression, source, 0);
}

Sort SortTable::resolve(const SortExpression& expression, const Source& source) const {
  return Resolver{*this, nullptr}.resolve(expression, source, 0);
}

Sort SortTable::compound(Sort::Kind kind, std::vector<Sort> parts) const {
  const auto [found, added] = compounds_.try_emplace({kind, parts});
  if (!added) return found->second;
  const Sort sort{kind, static_cast<std::uint32_t>(entries_.size())};
  Entry entry{.lowered = sort.is_function() ? function_ : sort.is_set() ? set_ : bag_};
  for (const auto& [written, collection] : collections) {
    if (collection == kind) entry.name = std::string(written) + "(" + name(parts) + ")";
  }
  if (sort.is_function()) {
    entry.name =
        "(" + name(std::span(parts).first(parts.size() - 1)) + " -> " + name(parts.back()) + ")";
  }
  entry.name = shortened(entry.name);
  for (const Sort part : parts) entry.height = std::max(entry.height, height(part) + 1);
  entry.parts = std::move(parts);
  entries_.push_back(std::move(entry));
  return found->second = sort;
}

std::span<const Sort> SortTable::parts(Sort sort) const {
  if (sort.kind <= Sort::Kind::declared || sort.depth > 0) return {};
  return entries_[sort.index].parts;
}

std::size_t SortTable::height(Sort sort) const {
  return sort.kind > Sort::Kind::declared ? entries_[sort.index].height : 0;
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
      case Sort::Kind::domain:
        return "its parameter";
      case Sort::Kind::range:
        return "its result";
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

runtime::Sort SortTable::lower(Sort sort) const {
  if (sort.depth > 0) return list_;
  if (sort.numeric()) return int_;
  if (sort == bool_sort) return bool_;
  return sort.kind >= Sort::Kind::declared ? entries_[sort.index].lowered : runtime::any_sort;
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
  if (sort == set_) return compound(Sort::Kind::finite_set, {unknown_sort});
  if (sort == bag_) return compound(Sort::Kind::finite_bag, {unknown_sort});
  if (sort == function_) return unknown_sort;
  for (std::uint32_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].lowered == sort) return {Sort::Kind::declared, i};
  }
  return unknown_sort;
}

}  // namespace setjit::mcrl2
