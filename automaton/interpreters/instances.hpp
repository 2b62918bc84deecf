// Rules as the interpreters on hash-consed terms apply them.
//
// A substitution is an array with a word for each different subterm of its rule, so a subterm that
// is written twice is compared, or built, once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/interpreters/terms.hpp"
#include "automaton/rules/rule_set.hpp"

namespace setjit::automaton::interpreters {

class RuleForm {
public:
  /// How to take a term apart into a substitution.
  struct Binding {
    struct Part {
      std::uint32_t parent;
      std::uint32_t index;
      std::uint32_t slot;
      bool is_bound;  ///< The slot is filled already, and the part has to equal it.
      Symbol wanted;  ///< None for a variable.
    };
    std::vector<Part> parts;  ///< Parents first. The first is the whole.
  };
  /// How to build a term from a substitution.
  struct Recipe {
    struct Application {
      Symbol symbol;
      std::vector<std::uint32_t> arguments;
      std::uint32_t slot;
    };
    std::vector<Application> applications;
    std::uint32_t result;
    std::size_t filled;  ///< The slots up to here hold terms once it has been built.
  };
  struct Test {
    Condition::Kind kind;
    Recipe left;
    Recipe right;     ///< For `equal` and `unequal`.
    Binding pattern;  ///< For `matches`.
  };

  RuleForm(const TermPool& pool, const Rule& rule);

  std::size_t size = 0;  ///< Of a substitution.
  Binding lhs;
  std::vector<Test> conditions;
  Recipe rhs;
  bool is_linear = true;
  /// Some variable occurs more often on the right than on the left.
  bool is_duplicating = false;

private:
  using Slots = std::unordered_map<TermId, std::uint32_t>;

  static Binding binding(const TermPool& pool, TermId pattern, Slots& slots);
  static Recipe recipe(const TermPool& pool, TermId term, Slots& slots);
};

/// How often each variable occurs in a term, as a tree.
std::unordered_map<TermId, double> count_variables(const TermPool& pool, TermId term);

/// The forms of a rule set's rules, each made on first use.
class Instances {
public:
  Instances(const RuleSet& rules, Terms& terms)
      : rules_(rules), terms_(terms), forms_(rules.rules.size()) {}

  const RuleSet& rules() const { return rules_; }
  const RuleForm& operator[](RuleId rule);

  /// False where the term is no instance. After a pre-match, this is the consistency check.
  bool bind(const RuleForm::Binding& binding, Word term, std::span<Word> substitution) const;
  Word build(const RuleForm::Recipe& recipe, std::span<Word> substitution);

private:
  const RuleSet& rules_;
  Terms& terms_;
  std::vector<std::unique_ptr<RuleForm>> forms_;
  std::vector<Word> arguments_;
};

}  // namespace setjit::automaton::interpreters
