// A term as native code holds it: a graph in which a pending node is overwritten with its result,
// so that all who share it see the step. It keeps every node until it is dropped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/terms.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton::interpreters {

class TermGraph {
public:
  struct Node {
    Symbol symbol;  ///< None for a variable, and for a number that no rule mentions.
    std::vector<Node*> arguments;
    Word leaf = 0;           ///< The term, for a settled node without arguments.
    Node* result = nullptr;  ///< What it has been overwritten with.
    bool is_thunk = false;
    bool is_normal = false;
    std::size_t serial = 0;
    std::uint64_t walk = 0;  ///< The last that came here.
    Word image = 0;          ///< What that walk made of it.
  };

  TermGraph(const RuleBook& book, Terms& terms, Budget& budget)
      : book_(book), terms_(terms), budget_(budget) {}

  /// The node that stands for this one now.
  static Node* resolve(Node* node);

  Node* apply(Symbol symbol, std::vector<Node*> arguments);
  Node* leaf(Word term);
  /// No rule will change the symbol of this pending node.
  void force(Node* node);
  /// Equal subterms become one node.
  Node* copy_in(Word term);
  Word intern(Node* root);
  /// The first position of `wanted` in reading order, if it is part of `root`.
  std::optional<Path> find(Node* root, const Node* wanted);

  /// Checks the budget, and frees the results of `intern`. `more` are further bytes in use.
  void poll(std::size_t more);

private:
  Node* add(Node node);
  Node* shown(Node* node) const;

  const RuleBook& book_;
  Terms& terms_;
  Budget& budget_;
  std::deque<Node> nodes_;
  std::vector<Word> kept_;
  std::size_t bytes_ = 0;
  std::uint64_t walks_ = 0;
};

}  // namespace setjit::automaton::interpreters
