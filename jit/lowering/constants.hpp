#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <unordered_map>
#include <vector>

#include "automaton/rules/rule_book.hpp"
#include "runtime/word.hpp"

namespace setjit::jit {

/// The closed constructor terms in the rules, laid out once. They belong to the code and to no
/// heap, so a word for one is a constant in the IR.
class Constants {
public:
  Constants(const automaton::RuleBook& book, runtime::Symbol iterated);

  bool contains(automaton::TermId term);
  runtime::Word word(automaton::TermId term);
  /// For a symbol without arguments, whether or not it has rules.
  runtime::Word word(runtime::Symbol symbol);
  /// By symbol: a byte that says whether it is `distinct`.
  const std::uint8_t* distinct_symbols() const { return distinct_.data(); }

private:
  runtime::Word node(std::uint32_t head, std::span<const runtime::Word> fields);
  runtime::Word integer(std::string_view decimal);

  const automaton::RuleBook& book_;
  runtime::Symbol iterated_;
  std::uint64_t largest_;
  std::vector<std::uint64_t> tree_sizes_;  ///< By term; past `largest_` for any that is not here.
  std::unordered_map<automaton::TermId, runtime::Word> words_;
  std::vector<std::uint8_t> distinct_;
  std::pmr::monotonic_buffer_resource nodes_{std::pmr::new_delete_resource()};
};

}  // namespace setjit::jit
