// What a file's functions and variables are called in its text.
//
// In a file a name may be anything, and only together with a sort does it identify a variable. In
// the text each variable gets an identifier that nothing else has, so none hides or captures
// another.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "mcrl2/binary/text_budget.hpp"

namespace setjit::mcrl2::binary {

/// Whether the reader of models takes the text as one name, wherever it stands.
bool is_identifier(std::string_view name);
/// Whether a model has an operation of this name without declaring it.
bool is_built_in(std::string_view name);

/// It points into the names and the texts of sorts that it is given.
class Identifiers {
public:
  struct Function {
    std::string identifier;
    bool is_overloaded = false;
  };

  explicit Identifiers(TextBudget& budget) : budget_(budget) {}

  /// Counts one more function of this name, and returns its identifier. These come first.
  const std::string& declare_function(std::string_view name);
  /// Null unless it has been declared.
  const Function* function(std::string_view name) const;

  const std::string& variable(std::string_view name, std::string_view sort);
  /// `x: Nat; b: Bool;` for the variables since the last call, whose identifiers become free again.
  std::string take_variables();
  /// One for each key, which is none of the file's.
  const std::string& private_variable(char key);

private:
  std::string fresh(std::string_view name);

  TextBudget& budget_;
  std::map<std::string_view, Function> functions_;
  std::map<std::pair<std::string_view, std::string_view>, std::string> variables_;
  std::map<char, std::string> private_variables_;
  std::set<std::string> taken_;  ///< The identifiers of all three.
};

}  // namespace setjit::mcrl2::binary
