// A label is a value too. That of a single action is the action's term. That of a multi-action is a
// node whose fields are its actions in the order of their words, since `a|b` is `b|a`; and `tau` is
// such a node with no fields.
#pragma once

#include <span>
#include <string>

#include "explore/state.hpp"
#include "explore/successors/value_table.hpp"
#include "library/store.hpp"

namespace setjit::explore {

/// Threads may share it.
class Labels {
public:
  /// `store` is read only for its signature and its syntax.
  Labels(ValueTable& values, const detail::Store& store) : values_(values), store_(store) {}

  /// Reorders `actions`.
  Label label(std::span<Word> actions) const;
  /// As `lps2lts` writes it.
  std::string text(Label label) const;
  /// Whether one of its actions has one of these symbols. With none among them, it asks for `tau`.
  bool has_any(Label label, std::span<const runtime::Symbol> symbols) const;

private:
  /// `term` is the label's word, and must outlive the result.
  static std::span<const Word> actions_of(const Word& term);

  ValueTable& values_;
  const detail::Store& store_;
};

/// Cut short with `...` past so many bytes.
std::string show_term(const formats::Syntax& syntax, const runtime::TermView& view,
                      runtime::TermView::Handle term, std::size_t longest);

}  // namespace setjit::explore
