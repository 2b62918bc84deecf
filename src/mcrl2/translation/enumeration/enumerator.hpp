// The loops of a quantifier or a `sum`, as rules.
//
// A variable that an equation fixes is substituted. Each other one gets a loop, which is a symbol
// of its own: over the values of a finite sort, between the bounds that the condition gives it, or
// over what a search lists. A conjunct is tested as soon as its variables have values, and whatever
// a loop does not change is passed to it as an argument, so that it is rewritten once. Variables
// that share no test get their loops one after the other, and not one inside the other.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "mcrl2/translation/enumeration/domains.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {

/// The constructors of the list that `Enumerator::solutions` gives.
struct SolutionList {
  runtime::Symbol cons;        ///< Of an item and the rest.
  runtime::Symbol nil;         ///< A constant.
  runtime::Symbol undecided;   ///< Ends the list with a condition that is neither true nor false.
  runtime::Symbol unfinished;  ///< A constant that ends the list where the limit on cases ran out.
};

/// All terms are in the library's pool, and the symbols in them have their rules.
class Enumerator {
public:
  explicit Enumerator(Library& library) : library_(library), builder_(library) {}

  /// Rewrites to `true` if some assignment gives `condition` the value `wanted`, and to `false` if
  /// none does. At the limit on cases it is `_unfinished`, and on open terms it may be stuck.
  /// `quantifier` is the symbol whose rule this will be.
  TermId exists(std::span<const TypedTerm> variables, TermId condition, bool wanted,
                Symbol quantifier);
  /// Lists `item` for each assignment that makes `condition` true.
  TermId solutions(std::span<const TypedTerm> variables, TermId condition, TermId item,
                   const SolutionList& list);

private:
  struct Problem {
    std::vector<TypedTerm> variables;
    std::vector<TermId> tests;
    TermId result;  ///< For an assignment that passes all tests.
    bool is_simplified = false;
    bool is_probed =
        false;  ///< Each loop is entered only if the symbolic copies of the tests may pass.
  };
  /// The variable that gets its values next.
  struct Choice {
    std::size_t index;
    Domain domain;
    bool is_bounded;
  };

  automaton::TermPool& pool() { return library_.pool(); }
  void define_list_operations();
  std::vector<TermId> conjuncts(TermId condition, bool wanted);
  TermId conjunction(std::span<const TermId> tests);
  bool recurses(TermId test);
  /// Those of `variables` that occur in `terms`.
  std::vector<TypedTerm> mentioned(std::span<const TermId> terms,
                                   std::span<const TypedTerm> variables);

  TermId solve(Problem problem);
  bool substitute_equation(Problem& problem);
  std::optional<Choice> choose(const Problem& problem);
  TermId enumerate(Problem problem);
  TermId enumerate_one(Problem problem, std::size_t index, const Domain& domain);
  TermId enumerate_together(const Problem& problem);

  // In decomposition.cpp. Those that give a term give none where they do not apply.
  /// About how many assignments there are, up to a little more than is wide.
  std::uint64_t width(std::span<const TypedTerm> variables);
  bool is_wide(std::span<const TypedTerm> variables);
  bool is_wide(TermId test, const Problem& problem);
  void absorb_nested(Problem& problem);
  void simplify(Problem& problem);
  Problem take_part(Problem& problem, std::size_t variable);
  TermId solve_in_parts(Problem problem, std::size_t first);
  TermId solve_unused_part(const Problem& problem);
  std::vector<TermId> disjuncts(TermId test);
  TermId solve_by_cases(const Problem& problem);
  TermId unless_ruled_out(const Problem& problem, TermId loops);

  // In loops.cpp.
  TermId nothing();
  TermId join(TermId first, TermId rest);
  TermId loop_between(TermId variable, TermId lowest, TermId highest, TermId body);
  TermId loop_over(std::span<const TermId> variables, TermId list, TermId body);
  TermId test_closure(const Problem& problem, std::size_t searched);
  TermId search_task(const Problem& problem, TermId shape);

  Library& library_;
  TermBuilder builder_;
  Symbol quantifier_;
  std::size_t cases_made_ = 0;          ///< By `solve_by_cases`.
  const SolutionList* list_ = nullptr;  ///< None for a quantifier.
  Symbol guard_;                        ///< Of lists: the second argument if the first is true.
  Symbol append_;
  Symbol lists_of_;  ///< The `cons` for which those two were defined.
};

}  // namespace setjit::mcrl2
