#pragma once

#include <functional>
#include <iosfwd>
#include <stop_token>

#include "formats/syntax.hpp"

namespace setjit::cli {

/// Returns whether to go on.
using DisagreementVisitor = std::function<bool(automaton::RuleId earlier, automaton::RuleId later)>;

/// Visits each two rules whose left-hand sides unify and whose right-hand sides then differ, in the
/// order of the later one. Leaves out those whose conditions the format sees to exclude each other.
void visit_disagreements(const detail::Specification& specification, const std::stop_token& stop,
                         const DisagreementVisitor& visit);

/// What `check` says of a rule set.
void print_report(std::ostream& out, const detail::Specification& specification,
                  const std::stop_token& stop);

}  // namespace setjit::cli
