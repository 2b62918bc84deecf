// Terms and rules for a person to read. A term here may be astronomic as a tree.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <stop_token>
#include <string>

#include <setjit/setjit.hpp>

namespace setjit::inspect {

/// A term to print, with or without powers such as `s^120(z)`.
struct Shown {
  Shown(const Term& shown, bool with_powers = false) : term(shown), powers(with_powers) {}

  const Term& term;
  bool powers;
};

std::ostream& operator<<(std::ostream& out, const Shown& shown);

struct Excerpt {
  std::string text;
  bool whole;  ///< Otherwise `text` ends in `...`.
};

/// The term where it takes at most `length` bytes, or else that much of its start.
Excerpt excerpt(const Shown& shown, std::size_t length = 72);
Excerpt excerpt(const std::function<void(std::ostream&)>& print, std::size_t length);

struct TermSize {
  long double symbols;   ///< As a tree.
  std::size_t distinct;  ///< Different subterms.
  bool counted;          ///< Otherwise counting gave up, and both are lower bounds.
};

TermSize measure(const Term& term, const std::stop_token& stop);
/// `1,023 symbols, 10 when shared`
std::string show_term_size(const TermSize& size);

/// Writes a `:let` line for each subterm that is used twice, and then the term in their names.
/// The prompt reads that back.
void print_shared(std::ostream& out, const Shown& shown, const std::stop_token& stop);

/// `rule 3: ...`, or `built in: ...`.
std::string show_rule(const Trs& trs, std::size_t index);

}  // namespace setjit::inspect
