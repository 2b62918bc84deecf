#include "jit/lowering/terms/term_lowering.hpp"

#include <algorithm>
#include <ranges>

namespace setjit::jit {

using llvm::Value;
using runtime::thunk_tag;

TermLowering::TermLowering(const Context& context, std::span<const TermId> roots)
    : InContext(context), sharing_(book_.pool(), constants_, roots) {}

std::vector<TermId> TermLowering::down_to_given(const std::vector<TermId>& roots) const {
  return book_.pool().subterms(roots, [&](TermId term, std::uint32_t) { return !is_given(term); });
}

std::vector<TermId> TermLowering::arguments(TermId term) const {
  const auto parts = book_.pool().arguments(term);
  return {parts.begin(), parts.end()};
}

Value* TermLowering::force(TermId term) {
  force_needed(term);
  if (const auto known = values_.find(term); known != values_.end()) {
    auto& [word, is_stable, awaits_site] = known->second;
    awaits_site = false;
    if (!std::exchange(is_stable, true)) word = ir_.force(word);
    return word;
  }
  if (!takes_call(term)) return build(term);
  const Call call = prepare_call(term);
  return (values_[term] = {ir_.call(call.function, call.arguments, call.is_cold), true}).word;
}

void TermLowering::return_forced(TermId term) {
  if (const auto hole = find_hole(term)) return return_with_hole(term, *hole);
  if (is_given(term) || !takes_call(term)) {
    const auto known = values_.find(term);
    if (known == values_.end() || known->second.is_stable) return ir_.return_word(force(term));
    // Nothing is left to do here, so the frame goes before the term is rewritten.
    Value* const word = known->second.word;
    llvm::BasicBlock* const thunk = ir_.block("");
    ir_.leave_if(ir_.has_bits(word, thunk_tag, thunk_tag), thunk);
    ir_.return_word(word);
    ir_.SetInsertPoint(thunk);
    return ir_.tail_call(ir_.force_function(), word);
  }
  force_needed(term);
  tail_call(prepare_call(term));
}

// A filling function stays one through the calls that can lead back to it.
void TermLowering::tail_call(const Call& call) {
  if (const std::optional<std::uint32_t> hole = context_.function.hole; hole && !call.is_cold) {
    const FunctionInfo callee = functions_.describe(call.function);
    if (calls_.may_fill(callee.symbol) ||
        (callee.term && calls_.summary(callee.symbol).is_selector))
      return ir_.tail_call_filling(functions_.filling(call.function, *hole), call.arguments);
  }
  ir_.tail_call(call.function, call.arguments, call.is_cold);
}

/// Forces all that is needed in `root`, except constructors and `root` itself.
void TermLowering::force_needed(TermId root) {
  const auto is_needed = [&](TermId term, std::uint32_t argument) {
    if (is_given(term) || book_.pool().definition(term)) return false;
    const Symbol inner = book_.pool().symbol(book_.pool().arguments(term)[argument]);
    const bool is_stream = !book_.is_call(term) && calls_.is_stream(inner);
    return !is_stream && calls_.is_passed_forced(book_.pool().symbol(term), argument);
  };
  for (const TermId term : book_.pool().subterms({&root, 1}, is_needed)) {
    if (term == root) continue;
    if (values_.contains(term)) {
      force(term);
    } else if (takes_call(term)) {
      const Call call = prepare_call(term);
      values_[term] = {ir_.call(call.function, call.arguments, call.is_cold), true};
    }
  }
}

TermLowering::Call TermLowering::prepare_call(TermId term) {
  if (book_.pool().definition(term)) return prepare_abbreviation(term);
  const Symbol symbol = book_.pool().symbol(term);
  std::optional<Recipe> recipe = calls_.is_choice(symbol) ? choice(term) : specialisation(term);
  if (!recipe) recipe = {functions_.entry(symbol, Mode::force), arguments(term)};
  Call call{recipe->function};
  for (const TermId part : recipe->parts) call.arguments.push_back(build(part));
  if (book_.is_wide(symbol)) call.arguments = {ir_.allocate(symbol.index(), call.arguments, 0)};
  return call;
}

/// The terms that take no thunk if all speculation in them succeeds.
std::unordered_set<TermId> TermLowering::speculable(const std::vector<TermId>& bottom_up) const {
  std::unordered_set<TermId> found;
  for (const TermId term : bottom_up) {
    if (!is_given(term) && takes_call(term)) {
      if (!book_.is_call(term) || !calls_.speculates(book_.pool().symbol(term))) continue;
    }
    const auto is_found = [&](TermId part) { return found.contains(part); };
    if (is_given(term) || std::ranges::all_of(book_.pool().arguments(term), is_found))
      found.insert(term);
  }
  return found;
}

Value* TermLowering::build(TermId term) {
  Value* const word = build_operand(term);
  const auto known = values_.find(term);
  if (known == values_.end() || !std::exchange(known->second.awaits_site, false)) return word;
  return known->second.word = Sites(context_).offer_if_thunk(term, word);
}

Value* TermLowering::build_operand(TermId root) {
  if (const auto known = values_.find(root); known != values_.end()) return known->second.word;
  if (constants_.contains(root)) return ir_.word(constants_.word(root));

  const std::vector<TermId> terms = down_to_given({root});
  const std::unordered_set<TermId> speculated = speculable(terms);
  std::unordered_set<TermId> wanted{root};
  std::unordered_map<TermId, Recipe> closures;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    if (!wanted.contains(*term) || is_given(*term)) continue;
    const auto recipe = speculated.contains(*term) ? std::nullopt : closure(*term);
    for (const TermId part : recipe ? recipe->parts : arguments(*term)) wanted.insert(part);
    if (recipe) closures.emplace(*term, *recipe);
  }
  for (const TermId term : terms) {
    if (!wanted.contains(term) || is_given(term)) continue;
    if (const auto found = closures.find(term); found != closures.end()) {
      values_[term] = {defer(term, found->second), false};
    } else if (book_.pool().definition(term)) {
      values_[term] = build_abbreviation(term);
    } else if (!book_.is_call(term)) {
      values_[term] = construct(term);
    } else if (speculated.contains(term)) {
      const Call call = prepare_speculation(term);
      values_[term] = {ir_.call(call.function, call.arguments), false, true};
    } else {
      values_[term] = {defer(term, thunk_as_written(term)), false};
    }
  }
  return values_[root].word;
}

std::vector<Value*> TermLowering::build_all(const std::vector<TermId>& terms) {
  std::vector<Value*> words;
  words.reserve(terms.size());
  for (const TermId term : terms) words.push_back(build(term));
  return words;
}

/// A node for a constructor whose arguments are given.
TermLowering::Known TermLowering::construct(TermId term) {
  const Symbol symbol = book_.pool().symbol(term);
  const std::vector<Value*> fields = build_all(arguments(term));
  if (constants_.iterated().contains(symbol)) {
    return {ir_.raise_exponent(fields[0], repeats_ != nullptr ? repeats_ : ir_.getInt32(1), symbol,
                               constants_),
            true};
  }
  return {ir_.allocate(symbol.index(), fields, 0), true};
}

void TermLowering::return_built(TermId term) {
  const auto terms = down_to_given({term});
  if (is_given(term) || !book_.is_call(term) || !speculable(terms).contains(term)) {
    return ir_.return_word(build(term));
  }
  const Call call = prepare_speculation(term);
  ir_.tail_call(call.function, call.arguments);
}

void TermLowering::overwrite(Value* thunk, std::size_t room, TermId term) {
  const std::vector<TermId> parts = arguments(term);
  if (is_given(term) || !book_.is_call(term) || parts.size() > room) {
    return ir_.overwrite(thunk, runtime::indirection, build(term));
  }
  ir_.overwrite(thunk, book_.pool().symbol(term).index(), build_all(parts));
}

}  // namespace setjit::jit
