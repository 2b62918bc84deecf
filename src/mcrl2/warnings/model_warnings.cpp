#include "mcrl2/warnings/model_warnings.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace setjit::mcrl2 {
namespace {

using formats::quote;

class DeclarationReview {
public:
  explicit DeclarationReview(const Declarations& declarations)
      : declarations_(declarations), sorts_(declarations.sorts()) {}

  std::vector<std::string> review(std::span<const Document> documents) && {
    std::map<Sort, std::string_view> struct_names;
    for (const Document& document : documents) {
      for (const SortDeclaration& sort : document.sorts) {
        review_keyword(sort.name.text, *document.source, sort.name.offset);
        review_struct(sort, *document.source, struct_names);
      }
      for (const EquationGroup& group : document.groups) review_variables(group, *document.source);
    }
    for (const Function& function : declarations_.functions()) {
      if (!function.symbol) break;
      review_name(function);
      const auto constructors = declarations_.constructors(function.result);
      if (!constructors.empty() && constructors.front() == &function) built_.push_back(&function);
    }
    review_emptiness();
    for (const Function* first : built_) review_recursion(first->result);
    return std::move(warnings_);
  }

private:
  void warn(const Function& function, const std::string& cause) {
    warnings_.push_back(function.source->warning(function.offset, cause));
  }

  void review_keyword(std::string_view name, const Source& source, std::size_t offset) {
    if (is_reserved(name) && keywords_.insert(name).second)
      warnings_.push_back(source.warning(offset, quote(name) + " is a keyword in mCRL2's tools"));
  }

  void review_struct(const SortDeclaration& sort, const Source& source,
                     std::map<Sort, std::string_view>& names) {
    if (!sort.definition || sort.definition->kind != SortExpression::Kind::structure) return;
    const std::string_view first =
        names.emplace(sorts_.resolve(*sort.definition, source), sort.name.text).first->second;
    if (first == sort.name.text) return;
    warnings_.push_back(source.warning(
        sort.name.offset, "sort " + quote(sort.name.text) + " has the same struct as " +
                              quote(first) + ", so they are one sort"));
  }

  void review_variables(const EquationGroup& group, const Source& source) {
    for (const TypedNames& declared : group.variables) {
      for (const Token& name : declared.names) {
        review_keyword(name.text, source, name.offset);
        const auto functions = declarations_.functions(name.text);
        if (functions.empty() || !functions.front()->symbol) continue;
        const bool is_constant = std::ranges::any_of(
            functions, [](const Function* function) { return function->parameters.empty(); });
        warnings_.push_back(source.warning(
            name.offset,
            "variable " + quote(name.text) +
                (is_constant ? " hides the constant of that name, and so matches any value"
                             : " has the name of a function")));
      }
    }
  }

  void review_name(const Function& function) {
    review_keyword(function.name, *function.source, function.offset);
    const auto overloads = declarations_.functions(function.name);
    if (overloads.front() == &function && !overloads.back()->symbol) {
      warn(function, quote(function.name) + " is the name of a built-in operation");
    }
    if (!function.parameters.empty()) return;
    const Function& first = **std::ranges::find_if(
        overloads, [](const Function* overload) { return overload->parameters.empty(); });
    if (&first == &function) return;
    warn(function, "constant " + quote(function.name) + " has both sort " +
                       sorts_.name(first.result) + " and sort " + sorts_.name(function.result));
  }

  void review_emptiness() {
    std::set<Sort> empty;
    for (const Function* first : built_) empty.insert(first->result);
    const auto can_be_built = [&](const Function* constructor) {
      return std::ranges::none_of(constructor->parameters,
                                  [&](Sort field) { return empty.contains(field); });
    };
    for (bool changed = true; changed;) {
      changed = false;
      for (auto sort = empty.begin(); sort != empty.end();) {
        const bool has_value = std::ranges::any_of(declarations_.constructors(*sort), can_be_built);
        sort = has_value ? empty.erase(sort) : std::next(sort);
        changed = changed || has_value;
      }
    }
    for (const Function* first : built_) {
      if (!empty.contains(first->result)) continue;
      warn(*first,
           "sort " + quote(sorts_.name(first->result)) +
               " has no values: each of its constructors needs a value that does not exist");
    }
  }

  /// A function, a Set or a Bag of a sort has too many values to be a part of that sort.
  void review_recursion(Sort sort) {
    for (const Function* constructor : declarations_.constructors(sort)) {
      std::set<std::pair<Sort, bool>> seen;
      std::vector<std::pair<Sort, bool>> open;
      for (const Sort field : constructor->parameters) {
        if (field.kind > Sort::Kind::declared) open.emplace_back(field.base(), false);
      }
      while (!open.empty()) {
        const auto [part, is_under_function] = open.back();
        open.pop_back();
        if (!seen.emplace(part, is_under_function).second) continue;
        if (part == sort && is_under_function) {
          return warn(*constructor, "sort " + quote(sorts_.name(sort)) +
                                        " is recursive through a function, a Set or a Bag");
        }
        for (const Sort inner : sorts_.parts(part)) {
          open.emplace_back(inner.base(), is_under_function || !part.is_finite_collection());
        }
        for (const Function* inner : declarations_.constructors(part)) {
          for (const Sort field : inner->parameters)
            open.emplace_back(field.base(), is_under_function);
        }
      }
    }
  }

  const Declarations& declarations_;
  const SortTable& sorts_;
  std::vector<const Function*> built_;   ///< The first constructor of each sort that has any.
  std::set<std::string_view> keywords_;  ///< Each gets one warning.
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> warn_of_declarations(std::span<const Document> documents,
                                              const Declarations& declarations) {
  return DeclarationReview(declarations).review(documents);
}

}  // namespace setjit::mcrl2
