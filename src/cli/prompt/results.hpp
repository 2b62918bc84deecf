#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <setjit/setjit.hpp>

#include "formats/syntax.hpp"

namespace setjit::cli {

/// Named results, and terms that use them. A result outlives its engine: it moves to the present
/// one when it is used, so it also survives a reload that lacks its symbols for a while.
class Results {
public:
  static constexpr std::string_view last_name = "it";

  void set(std::string_view name, Term value) { values_[std::string(name)] = std::move(value); }
  const std::map<std::string, Term, std::less<>>& all() const { return values_; }
  /// The last result, in whatever engine has it. Throws where there is none yet.
  const Term& last() const;
  /// The result of that name, in `engine`.
  Term get(std::string_view name, Engine& engine);

  /// Reads a term in which a result's name stands for the result, unless it also names a symbol.
  Term parse(const formats::Snippet& snippet, Engine& engine);
  /// The name of the sort of such a term. Empty where it has none.
  std::string sort_of(const formats::Snippet& snippet, Engine& engine);

private:
  /// A term's text, and what a reader needs to know of the results that it names.
  struct Bound {
    std::string text;
    std::vector<formats::Parameter> parameters;
  };
  Bound bind(const formats::Snippet& snippet, Engine& engine);

  std::map<std::string, Term, std::less<>> values_;
};

/// Values for variables of a pool.
using Substitution = std::unordered_map<automaton::TermId, Term>;

/// Builds `term` in `engine`. Variables that `values` lacks stay.
Term instantiate(Engine& engine, const automaton::TermPool& pool, automaton::TermId term,
                 Substitution values);

}  // namespace setjit::cli
