// The calls that are not certain to be needed: each is speculated, or stands at a site.

#include <algorithm>

#include "jit/lowering/terms/term_lowering.hpp"

namespace setjit::jit {

using llvm::Value;

// An argument that stays a thunk needs no site of its own, unless the result can hold it. Otherwise
// the call either gives that thunk, drops it, or stays a thunk itself.
TermLowering::Call TermLowering::prepare_speculation(TermId term) {
  const Symbol symbol = book_.pool().symbol(term);
  Call call{functions_.entry(symbol, Mode::speculate, calls_.fuel(symbol) != 0)};
  for (const TermId part : arguments(term))
    call.arguments.push_back(calls_.builds_nodes(symbol) ? build(part) : build_operand(part));
  if (const std::uint32_t fuel = calls_.fuel(symbol)) {
    call.arguments.push_back(symbol == fuel_.first ? fuel_.second
                                                   : Sites(context_).fuel(term, fuel));
  }
  return call;
}

TermLowering::Recipe TermLowering::thunk_as_written(TermId call) const {
  return {CodeTable::forcing(book_.pool().symbol(call)), arguments(call)};
}

Value* TermLowering::defer(TermId call, const Recipe& thunk) {
  build_all(thunk.parts);
  const auto make_call = [&] {
    const Call eager = prepare_eager(call, thunk);
    return ir_.call(eager.function, eager.arguments);
  };
  const bool is_wide = book_.is_wide(book_.pool().symbol(call));
  return Sites(context_).lower(call, is_wide ? Sites::Lower() : Sites::Lower(make_call),
                               [&] { return allocate(thunk); });
}

/// The call that does what forcing the thunk would, in the same order. It learns nothing of the
/// values, since it is made on a side branch.
TermLowering::Call TermLowering::prepare_eager(TermId call, const Recipe& thunk) {
  const Symbol symbol = book_.pool().symbol(call);
  std::vector<Value*> words = build_all(thunk.parts);
  if (thunk.function == CodeTable::forcing(symbol)) {
    std::vector<std::size_t> unforced;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const TermId part = thunk.parts[i];
      const bool is_stable = constants_.contains(part) || values_.at(part).is_stable;
      if (!is_stable && calls_.is_passed_forced(symbol, i)) unforced.push_back(i);
    }
    if (unforced.size() <= 1) {
      for (const std::size_t i : unforced) words[i] = ir_.force(words[i]);
      return {functions_.entry(symbol, Mode::force), words};
    }
  }
  FunctionInfo body = functions_.describe(thunk.function);
  body.kind = FunctionInfo::Kind::body;
  return {functions_.intern(body), words};
}

/// For a constructor such as `cons(x, append(l, m))`: the last argument that is a recursive call.
std::optional<std::uint32_t> TermLowering::find_hole(TermId term) {
  if (is_given(term) || takes_call(term) ||
      constants_.iterated().contains(book_.pool().symbol(term)))
    return std::nullopt;
  const std::vector<TermId> parts = arguments(term);
  for (auto i = static_cast<std::uint32_t>(parts.size()); i-- > 0;) {
    const Symbol symbol = book_.pool().symbol(parts[i]);
    if (book_.is_call(parts[i]) && is_private(parts[i]) && calls_.may_fill(symbol) &&
        !calls_.speculates(symbol)) {
      return i;
    }
  }
  return std::nullopt;
}

// Where the site makes its call, the node is built first, and the call becomes a tail call that
// fills the hole. A processor predicts only the last few returns, so a loop is much faster.
void TermLowering::return_with_hole(TermId term, std::uint32_t hole) {
  std::vector<TermId> others = arguments(term);
  const TermId call = others[hole];
  others.erase(others.begin() + hole);
  std::vector<Value*> fields = build_all(others);
  const Recipe thunk = closure(call).value_or(thunk_as_written(call));
  build_all(thunk.parts);
  const auto fill = [&]() -> Value* {
    const Call eager = prepare_eager(call, thunk);
    fields.insert(fields.begin() + hole, ir_.placeholder());
    ir_.tail_call_filling(functions_.filling(eager.function, hole), eager.arguments,
                          ir_.allocate(book_.pool().symbol(term).index(), fields, 0));
    return nullptr;
  };
  values_[call] = {Sites(context_).lower(call, fill, [&] { return allocate(thunk); }), false};
  ir_.return_word(build(term));
}

}  // namespace setjit::jit
