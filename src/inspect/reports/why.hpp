#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include <setjit/setjit.hpp>

namespace setjit::inspect {

/// What an explanation needs of its front end.
struct ExplanationHost {
  std::function<Term(const Term&)> normalize;  ///< For the sides of conditions.
  bool powers = false;
  /// These mark up a stuck term, and the reason why a rule fails.
  std::function<std::string(const std::string&)> heading = std::identity();
  std::function<std::string(const std::string&)> reason = std::identity();
};

/// Finds the outermost subterm of `normal_form` whose head has rules, and says why each of them
/// fails. Where one fails on another such subterm, goes on with that.
void explain_stuck(std::ostream& out, Engine& engine, const Term& normal_form,
                   const ExplanationHost& host);

}  // namespace setjit::inspect
