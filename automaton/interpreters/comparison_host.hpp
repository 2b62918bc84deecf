#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "automaton/interpreters/term_graph.hpp"
#include "runtime/builtins/comparison.hpp"

namespace setjit::automaton::interpreters {

/// What `runtime::Comparison` needs, for terms that are interned or in a `TermGraph`.
class ComparisonHost {
public:
  void push(Word word) { stack_.push_back(word); }
  Word pop() {
    const Word top = stack_.back();
    stack_.pop_back();
    return top;
  }
  std::size_t depth() const { return stack_.size(); }
  void drop_to(std::size_t depth) { stack_.resize(depth); }

  static std::uint32_t symbol_of(Word thunk) { return runtime::node_of(thunk)->head; }
  static bool may_change(const runtime::Node* node) { return node->interned == 0; }
  static void has_changed(runtime::Node* /*node*/) {}
  static bool is_older(Word word, Word other) {
    return TermGraph::serial_number(word) < TermGraph::serial_number(other);
  }
  static bool poll_is_due() { return false; }

private:
  std::vector<Word> stack_;
};

}  // namespace setjit::automaton::interpreters
