// The tracer's heap. Its terms are laid out as in runtime/term/word.hpp, and a thunk is overwritten
// with its result as in native code, so that all who share it see the step. Nothing in it moves or
// is freed until the trace ends, so the tracer may keep words wherever it likes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include <tsl/robin_set.h>

#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/terms.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::automaton::interpreters {

class TermGraph {
public:
  TermGraph(const RuleBook& book, Terms& terms, Budget& budget)
      : book_(book), terms_(terms), budget_(budget) {}

  /// The order in which nodes were made. It is zero for a term that is not in the graph.
  static Word serial_number(Word term);
  /// For a term that is resolved.
  static std::size_t arity(Word term);

  /// A thunk, where the symbol has rules.
  Word apply(Symbol symbol, std::span<const Word> arguments);
  /// Keeps an interned term from being collected.
  Word keep(Word interned);
  static void overwrite(Word thunk, Word result);
  /// Overwrites a thunk with a root-stable copy of itself.
  void mark_stuck(Word thunk);

  /// For a root-stable term, without its exponent.
  bool is_normal(Word term) const { return serial_number(term) == 0 || normal_.contains(term); }
  void mark_normal(Word term) { normal_.insert(term); }

  /// Equal subterms become one node.
  Word copy_in(Word interned);
  Word intern(Word root);
  /// The first position of a thunk in reading order, if it is part of `root`.
  std::optional<Path> find(Word root, Word thunk) const;

  /// Checks the budget, and frees the results of `intern`. `more` are further bytes in use.
  void poll(std::size_t more);

private:
  Word allocate(std::uint32_t head, std::span<const Word> fields);
  Word shown(Word term) const;
  template <class IsDone, class Make>
  Word map_bottom_up(Word root, IsDone is_done, Make make);

  const RuleBook& book_;
  Terms& terms_;
  Budget& budget_;
  std::pmr::monotonic_buffer_resource nodes_{std::pmr::new_delete_resource()};
  tsl::robin_set<Word, WordHash> normal_;
  std::vector<Word> kept_;
  std::size_t bytes_ = 0;
};

}  // namespace setjit::automaton::interpreters
