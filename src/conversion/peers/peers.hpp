// First-order rules in the languages of two other rewriters, for `convert` and for the benchmark.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conversion/peers/problem.hpp"

namespace setjit::conversion {

/// One functional module, with an equation for each rule.
std::string maude_module(const Problem& problem);
/// A `red` command for each term.
std::string maude_commands(const Problem& problem);
/// Both, under the user's own names as far as Maude can write them.
std::string maude_file(const detail::Specification& specification);

/// A data specification, with an equation for each rule.
std::string mcrl2_specification(const Problem& problem);
/// The terms, each on a line that starts with `prefix`.
std::string mcrl2_expressions(const Problem& problem, std::string_view prefix = {});
/// Both, with the terms in comments, under the user's own names as far as mCRL2 can write them.
std::string mcrl2_file(const detail::Specification& specification);
/// A symbol whose stuck calls may reach a condition `<>`, which mCRL2 then leaves undecided.
std::optional<Symbol> mcrl2_undecided_symbol(const detail::Specification& specification);

/// A warning for each way in which Maude or mCRL2 may reach another normal form than setjit.
std::vector<std::string> differences(const detail::Specification& specification, Format peer);

}  // namespace setjit::conversion
