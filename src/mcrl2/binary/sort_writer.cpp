#include "mcrl2/binary/sort_writer.hpp"

#include <utility>

#include "mcrl2/syntax/parser.hpp"

namespace setjit::mcrl2::binary {

SortWriter::SortWriter(const TermStream& stream, std::span<const StreamTerm> aliases,
                       Identifiers& identifiers, TextBudget& budget)
    : stream_(stream), identifiers_(identifiers), budget_(budget) {
  for (const StreamTerm alias : aliases) {
    const std::span<const StreamTerm> sides = stream.parts(alias, "SortRef", 2);
    aliases_.emplace(name_of(sides.front()), sides.back());
    if (stream.is(sides.back(), "SortStruct", 1))
      struct_names_.emplace(sides.back(), name_of(sides.front()));
  }
}

std::string_view SortWriter::name_of(StreamTerm named) const {
  const std::string_view name = stream_.name(stream_.parts(named, "SortId", 1).front());
  budget_.spend(name.size());
  if (!is_identifier(name) && !name.starts_with('@'))
    stream_.fail("the file is damaged: a sort has the name " + formats::quote(name));
  return name;
}

std::string SortWriter::definition(StreamTerm alias) {
  const std::string_view name = name_of(stream_.arguments(alias).front());
  const StreamTerm meaning = stream_.arguments(alias).back();
  if (!is_identifier(name)) stream_.fail_expecting("the name of a sort", alias);
  const auto named = struct_names_.find(meaning);
  const bool is_spelled_here = named != struct_names_.end() && named->second == name;
  return std::string(name) + " = " +
         (is_spelled_here ? spell_struct(meaning, 0) : part(meaning, 0));
}

StreamTerm SortWriter::without_alias(StreamTerm sort) const {
  for (std::size_t depth = 0; depth <= mcrl2::sort_depth_limit.most; ++depth) {
    if (!stream_.is(sort, "SortId", 1)) break;
    const auto alias = aliases_.find(stream_.name(stream_.arguments(sort).front()));
    if (alias == aliases_.end()) break;
    sort = alias->second;
  }
  return sort;
}

SortWriter::Kind SortWriter::kind(StreamTerm sort) const {
  sort = without_alias(sort);
  if (stream_.is(sort, "SortArrow", 2)) return Kind::other_compound;
  if (stream_.is(sort, "SortCons", 2)) {
    const std::string_view container = stream_.name(stream_.arguments(sort).front());
    return container == "SortFSet" || container == "SortFBag" ? Kind::finite_collection
                                                              : Kind::other_compound;
  }
  if (!stream_.is(sort, "SortId", 1)) return Kind::unrelated;
  const std::string_view name = stream_.name(stream_.arguments(sort).front());
  return name == "Nat" || name == "Int" || name == "Real" ? Kind::number : Kind::unrelated;
}

std::vector<StreamTerm> SortWriter::function_parts(StreamTerm sort) const {
  sort = without_alias(sort);
  if (!stream_.is(sort, "SortArrow", 2)) return {};
  std::vector<StreamTerm> parts = stream_.elements(stream_.arguments(sort).front());
  if (parts.empty()) stream_.fail("the file is damaged: a function sort has no parameters");
  budget_.spend(parts.size());
  parts.push_back(stream_.arguments(sort).back());
  return parts;
}

StreamTerm SortWriter::element(StreamTerm sort) const {
  const std::vector<StreamTerm> parts = function_parts(sort);
  return parts.empty() ? stream_.parts(without_alias(sort), "SortCons", 2).back() : parts.front();
}

const std::string& SortWriter::text(StreamTerm sort, std::size_t depth) {
  if (const auto known = texts_.find(sort); known != texts_.end()) return known->second;
  if (depth > mcrl2::sort_depth_limit.most) {
    stream_.fail("the limit of " + std::to_string(mcrl2::sort_depth_limit.most) + ' ' +
                 std::string(mcrl2::sort_depth_limit.what) + " is exceeded");
  }
  std::string spelled = spell(sort, depth);
  return texts_.try_emplace(sort, std::move(spelled)).first->second;
}

const std::string& SortWriter::part(StreamTerm sort, std::size_t depth) {
  const std::string& found = text(sort, depth + 1);
  budget_.spend(found.size());
  return found;
}

std::string SortWriter::spell(StreamTerm sort, std::size_t depth) {
  if (stream_.is(sort, "SortId", 1)) return spell_name(name_of(sort), depth);
  if (stream_.is(sort, "SortStruct", 1)) {
    const auto named = struct_names_.find(sort);
    return named != struct_names_.end() ? std::string(named->second)
                                        : '(' + spell_struct(sort, depth) + ')';
  }
  if (stream_.is(sort, "SortCons", 2)) {
    const StreamTerm container = stream_.arguments(sort).front();
    for (const std::string name : {"List", "Set", "FSet", "Bag", "FBag"}) {
      if (stream_.is(container, "Sort" + name, 0))
        return name + '(' + part(stream_.arguments(sort).back(), depth) + ')';
    }
    stream_.fail_expecting("a list, a set or a bag", container);
  }
  const std::vector<StreamTerm> parts = function_parts(sort);
  if (parts.empty()) stream_.fail_expecting("a sort", sort);
  std::string spelled = "(";
  for (const StreamTerm& one : parts) {
    spelled += &one == &parts.front() ? "" : &one == &parts.back() ? " -> " : " # ";
    spelled += part(one, depth);
  }
  return spelled + ')';
}

std::string SortWriter::spell_name(std::string_view name, std::size_t depth) {
  if (name == "@word") return "Nat";
  if (!is_identifier(name))
    stream_.fail("mCRL2's internal sort " + formats::quote(name) + " is not supported");
  const auto alias = aliases_.find(name);
  if (alias == aliases_.end() || !open_aliases_.insert(name).second) return std::string(name);
  std::string meaning = part(alias->second, depth);
  open_aliases_.erase(name);
  return meaning;
}

std::string SortWriter::spell_struct(StreamTerm sort, std::size_t depth) {
  std::string spelled;
  for (const StreamTerm constructor : stream_.elements(stream_.arguments(sort).front())) {
    const std::span<const StreamTerm> parts = stream_.parts(constructor, "StructCons", 3);
    spelled += spelled.empty() ? "struct " : " | ";
    spelled += identifiers_.declare_function(stream_.name(parts[0]));
    const std::vector<StreamTerm> fields = stream_.elements(parts[1]);
    for (const StreamTerm& field : fields) {
      const std::span<const StreamTerm> sides = stream_.parts(field, "StructProj", 2);
      spelled += &field == &fields.front() ? "(" : ", ";
      if (const std::string_view projection = stream_.name(sides.front()); !projection.empty())
        spelled += identifiers_.declare_function(projection) + ": ";
      spelled += part(sides.back(), depth) + (&field == &fields.back() ? ")" : "");
    }
    if (const std::string_view recogniser = stream_.name(parts[2]); !recogniser.empty())
      spelled += '?' + identifiers_.declare_function(recogniser);
  }
  if (spelled.empty()) stream_.fail("the file is damaged: a struct has no constructors");
  return spelled;
}

}  // namespace setjit::mcrl2::binary
