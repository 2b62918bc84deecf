// Lowering the terms of one rule: its conditions and its right-hand side.
//
// A term that is certain to be needed is *forced*: its calls are made, innermost first. Any other
// is *built*: a constructor is allocated, a cheap call is speculated, and any other call becomes a
// thunk, one for a whole nest of calls, unless its site rewrites it; see sites.hpp. Each subterm
// gets at most one value, which keeps the promise that it is rewritten once.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "jit/lowering/emission/context.hpp"
#include "jit/lowering/terms/sharing.hpp"
#include "jit/lowering/terms/sites.hpp"

namespace setjit::jit {

/// Its values hold in the blocks that the present one dominates: copy it to lower a side branch.
class TermLowering : InContext {
public:
  /// `roots` are all the terms that will be asked for.
  TermLowering(const Context& context, std::span<const TermId> roots);

  /// Every variable in the roots must be bound.
  void bind(TermId variable, llvm::Value* word, bool is_stable) {
    values_[variable] = {word, is_stable};
  }
  /// Makes each iterated symbol raise the exponent by `count`.
  void repeat_iterated(llvm::Value* count) { repeats_ = count; }
  /// In a speculative call: the fuel for the symbol's call of itself.
  void pass_fuel(Symbol symbol, llvm::Value* fuel) { fuel_ = {symbol, fuel}; }

  llvm::Value* force(TermId term);
  llvm::Value* build(TermId term);
  /// These end the block.
  void return_forced(TermId term);
  void return_built(TermId term);
  /// Makes a thunk with room for `room` fields stand for `term`.
  void overwrite(llvm::Value* thunk, std::size_t room, TermId term);

private:
  struct Known {
    llvm::Value* word;
    bool is_stable;
    /// It was speculated, and gets its site only if something other than such a call takes it.
    bool awaits_site = false;
  };
  struct Call {
    FunctionId function;
    std::vector<llvm::Value*> arguments;
    bool is_cold = false;  ///< As for `Emitter::call`.
  };
  /// A function, and the terms to pass it or to store in its node.
  struct Recipe {
    FunctionId function;
    std::vector<TermId> parts;
  };

  /// It has a value, or needs none.
  bool is_given(TermId term) const { return values_.contains(term) || constants_.contains(term); }
  /// It has no value, and only its parent will ask for one.
  bool is_private(TermId term) const { return !is_given(term) && sharing_.uses(term) == 1; }
  /// Forcing it takes a call. For an abbreviation that is so whatever its root is.
  bool takes_call(TermId term) const {
    return book_.is_call(term) || book_.pool().definition(term);
  }
  std::vector<TermId> arguments(TermId term) const;
  /// The subterms of `roots`, bottom-up, but for those inside one that is given.
  std::vector<TermId> down_to_given(const std::vector<TermId>& roots) const;
  std::unordered_set<TermId> speculable(const std::vector<TermId>& bottom_up) const;

  void force_needed(TermId root);
  Call prepare_call(TermId term);
  llvm::Value* build_operand(TermId root);
  Known construct(TermId term);
  void tail_call(const Call& call);

  // deferred_calls.cpp
  Call prepare_speculation(TermId term);
  Recipe thunk_as_written(TermId call) const;
  llvm::Value* defer(TermId call, const Recipe& thunk);
  Call prepare_eager(TermId call, const Recipe& thunk);
  std::optional<std::uint32_t> find_hole(TermId term);
  void return_with_hole(TermId term, std::uint32_t hole);

  // specialisation.cpp
  std::vector<TermId> captured_by(const std::vector<TermId>& roots) const;
  std::optional<Recipe> closure(TermId term);
  Recipe closure_over(TermId term, std::vector<TermId> captured);
  llvm::Value* allocate(const Recipe& closure);

  std::vector<llvm::Value*> build_all(const std::vector<TermId>& terms);
  FunctionId function_of(TermId abbreviation, FunctionInfo::Kind kind);
  Call prepare_abbreviation(TermId abbreviation);
  Known build_abbreviation(TermId abbreviation);
  Recipe choice(TermId call);
  std::optional<Recipe> specialisation(TermId call);
  TermId known_part(TermId term, Symbol head, Position position, FunctionInfo& info,
                    Recipe& recipe);

  std::unordered_map<TermId, Known> values_;
  Sharing sharing_;
  llvm::Value* repeats_ = nullptr;
  std::pair<Symbol, llvm::Value*> fuel_;
};

}  // namespace setjit::jit
