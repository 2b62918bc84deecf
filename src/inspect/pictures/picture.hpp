// An automaton in Graphviz's language, drawn as in the paper's figures: a state is a box of goals
// under its label and its name, and a hypertransition fans out from a black dot.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/matcher.hpp>

#include "automaton/rules/position.hpp"
#include "formats/syntax.hpp"

namespace setjit::inspect {

class Picture {
public:
  struct Target {
    std::string node;
    std::string label;
    bool dashed = false;
  };

  /// Nodes are named by the program. All other text may be the user's, and is escaped.
  void add_state(const std::string& node, std::string_view label, std::string_view name,
                 const std::vector<std::string>& goals, bool dashed = false);
  /// An arrow from nowhere, which starts a new part of the page.
  void add_entry(const std::string& node, std::string_view label);
  void add_note(const std::string& node, std::string_view text);
  void add_edge(const std::string& source, const Target& target);
  void add_hypertransition(const std::string& source, std::string_view label,
                           const std::vector<std::string>& outputs,
                           const std::vector<Target>& targets);
  /// A plain arrow where there is one target, and otherwise a hypertransition.
  void add_transition(const std::string& source, std::string_view label,
                      const std::vector<std::string>& outputs, const std::vector<Target>& targets);
  /// A box of text that stands apart.
  void add_legend(const std::vector<std::string>& lines);

  std::string text(std::string_view caption) const;

private:
  struct Part {
    std::string entry;
    std::string last_state;
  };

  std::string rows() const;

  std::vector<Part> parts_;
  std::string body_;
  std::size_t dots_ = 0;
};

/// `ε` for the root.
std::string picture_position(const automaton::Positions& positions, automaton::Position position);
/// `s(N)@1`, cut short where it is long.
std::string picture_obligation(const formats::Syntax& syntax, const runtime::TermView& view,
                               automaton::TermId subpattern, const std::string& position);
/// `R2: add(s(M), N) -> s(add(M, N))`, cut short where it is long.
std::string picture_rule(const detail::Specification& specification, automaton::RuleId rule);
/// `a, b, c`, cut short where they are many.
std::string picture_list(const std::vector<std::string>& items);

/// All symbols with one of these names that have rules. Throws for a name that gives none.
std::vector<runtime::Symbol> symbols_with_rules(const automaton::RuleSet& rules,
                                                const std::set<std::string>& names);

}  // namespace setjit::inspect
