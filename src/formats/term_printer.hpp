// Prints a term of any depth, in blocks, with brackets as a format places them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "runtime/term/term_view.hpp"

namespace setjit::formats {

enum class Notation : std::uint8_t {
  call,          ///< `f(a, g(b))`
  s_expression,  ///< `(f a (g b))`
};

/// `append_name(text, head)` spells a name. Ends early once `out` has failed.
void print_in(Notation notation, std::ostream& out, const runtime::TermView& view,
              runtime::TermView::Handle term, auto append_name) {
  constexpr std::size_t block_size = std::size_t{1} << 15U;
  const bool call = notation == Notation::call;

  // An application leaves the stack as its last argument starts, so that lists and numerals take
  // no room; `brackets` counts those that close after the term at hand.
  struct Unfinished {
    runtime::TermView::Handle term;
    std::uint32_t next;
    std::uint32_t arity;
    std::size_t brackets;
  };
  std::vector<Unfinished> stack;
  std::size_t brackets = 0;
  std::string text;
  const auto flush = [&] {
    out.write(text.data(), static_cast<std::streamsize>(text.size()));
    text.clear();
    return out.good();
  };

  for (;;) {
    const runtime::TermView::Head head = view.head(term);
    if (head.arity > 0 && !call) text += '(';
    append_name(text, head);
    if (text.size() >= block_size && !flush()) return;
    if (head.arity > 0) {
      text += call ? '(' : ' ';
      ++brackets;
      if (head.arity > 1) {
        stack.push_back({term, 1, head.arity, brackets});
        brackets = 0;
      }
      term = view.argument(term, 0);
      continue;
    }
    text.append(brackets, ')');
    if (stack.empty()) break;
    if (call) text += ',';
    text += ' ';
    Unfinished& parent = stack.back();
    term = view.argument(parent.term, parent.next++);
    brackets = 0;
    if (parent.next == parent.arity) {
      brackets = parent.brackets;
      stack.pop_back();
    }
  }
  flush();
}

}  // namespace setjit::formats
