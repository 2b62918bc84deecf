// A lazy graph rewriter that tries the rules one after another, and shares no code with the engine.
//
// Where the meaning leaves a choice of arguments to rewrite, it rewrites them all. So on a
// constructor system its normal form is the only one, and where it ends, the engine has to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "support/naive_matcher.hpp"

namespace setjit::test {

struct NaiveResult {
  TermId normal_form;
  std::uint64_t steps = 0;
};

/// The strategies `outermost` and `lazy`. Under the second, any rules give a term just one normal
/// form.
enum class Patterns { see_the_term_as_it_stands, see_stable_symbols };

/// Adds the normal form to `pool`, which is not `rules.pool`. Gives nothing where that takes more
/// than `budget` steps, or nests too deeply.
std::optional<NaiveResult> naive_normal_form(
    const RuleSet& rules, TermPool& pool, TermId term, std::uint64_t budget = 10'000,
    Patterns patterns = Patterns::see_the_term_as_it_stands);

struct NaiveRedex {
  TermId subterm;
  std::size_t rule = 0;  ///< From 1.
};

/// A subterm that a rule matches, with conditions that hold by `naive_normal_form`. A condition
/// that it cannot decide does not hold. Takes time in step with the shared size of `term`.
std::optional<NaiveRedex> naive_redex(const RuleSet& rules, TermPool& pool, TermId term);

}  // namespace setjit::test
