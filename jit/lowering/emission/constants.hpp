#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <unordered_map>
#include <vector>

#include "jit/lowering/emission/variables.hpp"
#include "runtime/builtins/builtin.hpp"
#include "runtime/memory/region.hpp"
#include "runtime/term/word.hpp"

namespace setjit::jit {

/// The result of a call, where it was found at compile time.
struct KnownResult {
  runtime::Word result = runtime::no_answer;
  std::uint32_t steps = 0;
};

/// The data that generated code refers to: the closed constructor terms of the rules, and facts
/// about symbols. It belongs to the code and to no heap, so a word for it is a constant in the IR.
class Constants {
public:
  Constants(const RuleBook& book, const runtime::IteratedSymbols& iterated,
            std::size_t symbol_capacity);
  /// Takes in the symbols that the book has gained.
  void extend();

  const runtime::IteratedSymbols& iterated() const { return iterated_; }
  /// Whether a word in the place of this iterated symbol may have the power of another.
  bool may_meet_other_power(Symbol symbol) const;
  /// Whether a word of this sort may have an exponent.
  bool may_have_exponent(runtime::Sort sort) const;

  bool contains(TermId term);
  runtime::Word word(TermId term);
  /// For a symbol without arguments, whether or not it has rules.
  runtime::Word word(Symbol symbol);

  // By symbol, for `symbol_capacity` of them.
  std::size_t symbol_capacity() const { return symbol_capacity_; }
  const std::uint8_t* distinct_symbols() const { return distinct_.at<std::uint8_t>(); }
  /// One more than the index of an application's `Builtin::callee`, so zero where there is none.
  const std::uint32_t* callees(const runtime::Builtin& application);

private:
  bool may_have_head(runtime::Sort sort, Symbol symbol) const;
  runtime::Word node(std::uint32_t head, std::span<const runtime::Word> fields);
  runtime::Word literal(std::string_view text);
  void note_callee(const runtime::Builtin& application, runtime::Region& table, Symbol function);

  const RuleBook& book_;
  runtime::IteratedSymbols iterated_;
  std::uint64_t largest_;
  std::vector<std::uint64_t> tree_sizes_;  ///< By term; past `largest_` for any that is not here.
  std::unordered_map<TermId, runtime::Word> words_;
  std::pmr::monotonic_buffer_resource nodes_{std::pmr::new_delete_resource()};
  std::size_t symbol_capacity_;
  std::uint32_t symbol_count_ = 0;
  runtime::Region distinct_;
  std::unordered_map<const runtime::Builtin*, runtime::Region> callees_;
  bool is_polymorphic_ = false;
};

}  // namespace setjit::jit
