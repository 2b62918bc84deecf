#include "jit/lowering/emission/call_policy.hpp"

#include <algorithm>

namespace setjit::jit {

bool CallPolicy::is_needed_in(TermId term, TermId part) const {
  const auto is_needed = [&](TermId call, std::uint32_t argument) {
    const Symbol symbol = book_.pool().symbol(call);
    if (!symbol) return false;
    return order().rewrites_arguments_first() ? is_passed_forced(symbol, argument)
                                              : strictness_.needs(symbol, argument);
  };
  return std::ranges::count(book_.pool().subterms({&term, 1}, is_needed), part) != 0;
}

bool CallPolicy::attempts(Symbol symbol) const {
  return tuning_.optimism && !is_stream(symbol) &&
         !(sensitivity_.repeats_race_conditions() &&
           sensitivity_.may_hold_compared(book_.signature()[symbol].result));
}

bool CallPolicy::may_fill(Symbol symbol) {
  return tuning_.list_loops && attempts(symbol) && !book_.is_wide(symbol) &&
         book_.signature()[symbol].builtin == nullptr && summary(symbol).calls_itself;
}

// A specialised function that gives up checks its conditions again, so they must take no steps.
bool CallPolicy::may_specialise(Symbol symbol) {
  return tuning_.partial_evaluation && !book_.is_wide(symbol) &&
         book_.signature()[symbol].builtin == nullptr && !summary(symbol).calls_in_conditions;
}

// A specialised function may call its own symbol on a new shape, and so on without end. A selector
// calls nothing, and needs one function for each place where it is called.
bool CallPolicy::admit_specialisation(Symbol symbol, TermId shape) {
  constexpr std::size_t most_specialisations = 24;
  if (summary(symbol).is_selector) return true;
  std::vector<TermId>& made = specialisations_[symbol];
  if (std::ranges::count(made, shape) != 0) return true;
  if (made.size() == most_specialisations) return false;
  made.push_back(shape);
  return true;
}

}  // namespace setjit::jit
