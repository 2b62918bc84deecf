#include "jit/lowering/emission/functions.hpp"

#include <algorithm>
#include <array>

namespace setjit::jit {

FunctionId Functions::intern(const FunctionInfo& info) {
  if (const auto known = ids_.find(info); known != ids_.end()) return known->second;
  const FunctionId function =
      table_.add_function(info.kind == FunctionInfo::Kind::resume ? info.symbol : Symbol{});
  infos_.resize(function.index() - table_.first_added() + 1);
  infos_.back() = &ids_.emplace(info, function).first->first;
  return function;
}

FunctionId Functions::entry(Symbol symbol, Mode mode, bool takes_fuel) {
  if (mode == Mode::step) return table_.stepping(symbol);
  FunctionInfo info{.mode = mode, .symbol = symbol, .parameters = variables_.arguments_of(symbol)};
  if (takes_fuel) info.parameters.push_back(variables_.fuel());
  return intern(info);
}

FunctionId Functions::helper(FunctionInfo::Kind kind) {
  FunctionInfo info{.kind = kind, .parameters = {variables_.node()}};
  if (kind == FunctionInfo::Kind::advance) info.parameters.push_back(variables_.visible_depth());
  if (kind == FunctionInfo::Kind::wait) {
    for (std::size_t i = 0; i < 4; ++i) info.parameters.push_back(variables_.hole(i));
  }
  if (kind == FunctionInfo::Kind::offer) info.parameters.push_back(variables_.hole(0));
  return intern(info);
}

runtime::Site Functions::site(const FunctionInfo& function, TermId call) {
  const runtime::Site next{sites_.size() % runtime::most_sites};
  return sites_.try_emplace({function.symbol, call}, next).first->second;
}

FunctionId Functions::filling(FunctionId function, std::uint32_t hole) {
  FunctionInfo info = describe(function);
  info.hole = hole;
  return intern(info);
}

FunctionInfo Functions::describe(FunctionId function) const {
  if (function.index() >= table_.first_added()) {
    return *infos_[function.index() - table_.first_added()];
  }
  const Symbol symbol{table_.symbols()[function.index()]};
  if (function == table_.stepping(symbol)) {
    return {.mode = Mode::step,
            .symbol = symbol,
            .parameters = {variables_.node(), variables_.visible_depth()}};
  }
  FunctionInfo thunk{.kind = FunctionInfo::Kind::thunk,
                     .symbol = symbol,
                     .parameters = variables_.arguments_of(symbol)};
  if (!book_.is_wide(symbol)) thunk.term = book_.pool().apply(symbol, thunk.parameters);
  return thunk;
}

// The role comes first, so that no symbol can take a name that LLVM reserves.
std::string Functions::name(FunctionId function) const {
  static constexpr std::array kinds{"",         "thunk",   "resume", "choice", "known",
                                    "prepared", "body",    "build",  "unwind", "force",
                                    "follow",   "advance", "offer",  "wait",   "walk"};
  static constexpr std::array modes{"rewrite", "step", "speculate"};
  const FunctionInfo info = describe(function);
  std::string text = info.kind == FunctionInfo::Kind::match
                         ? modes[static_cast<std::size_t>(info.mode)]
                         : kinds[static_cast<std::size_t>(info.kind)];
  if (info.symbol) text += '.' + book_.signature()[info.symbol].name;
  if (info.hole) text += ".filling";
  if (info.state) text += ".s" + std::to_string(info.state.index());
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, '?');
  const bool is_added = function.index() >= table_.first_added();
  return text + '.' +
         (is_added ? std::to_string(function.index() - table_.first_added())
                   : "of" + std::to_string(info.symbol.index()));
}

}  // namespace setjit::jit
