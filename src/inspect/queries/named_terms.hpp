#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include <setjit/engine.hpp>

#include "formats/text/source.hpp"

namespace setjit::inspect {

/// Terms with names, and texts that use them. Such a term outlives its engine: it moves to the
/// present one when it is used, so it also survives a reload that lacks its symbols for a while.
class NamedTerms {
public:
  void set(std::string_view name, Term value) { values_[std::string(name)] = std::move(value); }
  const std::map<std::string, Term, std::less<>>& all() const { return values_; }
  /// The term of that name, which must exist, in `engine`.
  Term adopt(std::string_view name, Engine& engine);

  /// Reads a term in which each of the names stands for its term, unless it also names a symbol.
  Term parse(const formats::Snippet& snippet, Engine& engine);
  /// The name of the sort of such a term. Empty where it has none.
  std::string sort_of(const formats::Snippet& snippet, Engine& engine);

private:
  struct Bound;
  Bound bind(const formats::Snippet& snippet, Engine& engine);

  std::map<std::string, Term, std::less<>> values_;
};

}  // namespace setjit::inspect
