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
    auto& [word, is_stable] = known->second;
    if (!std::exchange(is_stable, true)) word = ir_.force(word);
    return word;
  }
  if (!takes_call(term)) return build(term);
  const Call call = prepare_call(term);
  return (values_[term] = {ir_.call(call.function, call.arguments, call.is_cold), true}).word;
}

void TermLowering::return_forced(TermId term) {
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
  const Call call = prepare_call(term);
  ir_.tail_call(call.function, call.arguments, call.is_cold);
}

/// Forces all that is needed in `root`, except constructors and `root` itself.
void TermLowering::force_needed(TermId root) {
  const auto is_needed = [&](TermId term, std::uint32_t argument) {
    if (is_given(term) || book_.pool().definition(term)) return false;
    // The rest of a helper's stream may have no end.
    const Symbol inner = book_.pool().symbol(book_.pool().arguments(term)[argument]);
    const bool is_stream = !book_.is_call(term) && calls_.is_by_need(inner) &&
                           book_.signature()[inner].result == runtime::any_sort;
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

TermLowering::Call TermLowering::prepare_speculation(TermId term) {
  const Symbol symbol = book_.pool().symbol(term);
  Call call{functions_.entry(symbol, Mode::speculate, calls_.fuel(symbol) != 0)};
  for (const TermId part : arguments(term)) call.arguments.push_back(build(part));
  if (const std::uint32_t fuel = calls_.fuel(symbol)) {
    call.arguments.push_back(symbol == fuel_.first ? fuel_.second : ir_.word(runtime::small(fuel)));
  }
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

Value* TermLowering::build(TermId root) {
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
      values_[term] = {allocate(found->second), false};
    } else if (book_.pool().definition(term)) {
      values_[term] = build_abbreviation(term);
    } else if (speculated.contains(term) && book_.is_call(term)) {
      const Call call = prepare_speculation(term);
      values_[term] = {ir_.call(call.function, call.arguments), false};
    } else {
      values_[term] = construct(term);
    }
  }
  return values_[root].word;
}

/// A node for a term as it is written. Its arguments are given.
TermLowering::Known TermLowering::construct(TermId term) {
  const Symbol symbol = book_.pool().symbol(term);
  std::vector<Value*> fields;
  for (const TermId part : arguments(term)) fields.push_back(build(part));
  if (constants_.iterated().contains(symbol)) {
    return {ir_.raise_exponent(fields[0], repeats_ != nullptr ? repeats_ : ir_.getInt32(1), symbol,
                               constants_),
            true};
  }
  const bool is_call = book_.is_defined(symbol);
  return {ir_.allocate(symbol.index(), fields, is_call ? thunk_tag : 0), !is_call};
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
  std::vector<Value*> fields;
  fields.reserve(parts.size());
  for (const TermId part : parts) fields.push_back(build(part));
  ir_.overwrite(thunk, book_.pool().symbol(term).index(), fields);
}

}  // namespace setjit::jit
