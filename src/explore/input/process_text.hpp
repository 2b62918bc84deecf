// The process part of an mCRL2 text as it was written, before names and sorts mean anything. Views
// point into its source.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <setjit/error.hpp>

#include "mcrl2/syntax/document.hpp"

namespace setjit::explore {

/// An action or the process, with its arguments.
struct CallText {
  struct Argument {
    std::optional<mcrl2::Token> parameter;  ///< For an assignment, as in `P(n = 1)`.
    mcrl2::Expression value;
  };

  mcrl2::Token name;
  std::vector<Argument> arguments;
  /// It is written `P(n = 1)` or `P()`, so that the parameters which it leaves out keep their
  /// values.
  bool assigns = false;
};

struct ProcessExpression {
  enum class Kind : std::uint8_t {
    choice,     ///< Any of `parts`. With none, it is `delta`.
    sum,        ///< The one part, for all values of `variables`.
    condition,  ///< The first part where `condition` holds, and else the second, if there is one.
    step,       ///< `actions` together, and then `next`. With no action, it is `tau`.
  };

  Kind kind;
  std::size_t offset;
  std::vector<ProcessExpression> parts;
  std::vector<mcrl2::TypedNames> variables;
  mcrl2::Expression condition;
  std::vector<CallText> actions;
  CallText next;
};

/// `a, b: D # Bool`.
struct ActionDeclaration {
  std::vector<mcrl2::Token> names;
  std::vector<mcrl2::SortExpression> sorts;
};

struct ProcessText {
  std::vector<ActionDeclaration> actions;
  std::vector<mcrl2::TypedNames> globals;
  mcrl2::Token name;
  std::vector<mcrl2::TypedNames> parameters;
  ProcessExpression body;
  CallText initial;
};

/// A `proc` or `init` section that is not that of a linear process. It may well be valid mCRL2.
class NotLinear : public InputError {
public:
  explicit NotLinear(const InputError& error) : InputError(error) {}
};

/// Reads `act`, `glob`, `proc` and `init`, and passes over the data. Throws `InputError`.
ProcessText parse_process(const mcrl2::Source& source);

}  // namespace setjit::explore
