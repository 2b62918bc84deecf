#include "runtime/evaluation/builtin_calls.hpp"

namespace setjit::runtime {

Word BuiltinCalls::compute(Symbol symbol) {
  const SymbolInfo& info = (*language().signature)[symbol];
  const std::span<Word> operands(&calls.argument(0), info.arity());
  for (const bool has_collected : {false, true}) {
    try {
      has_met_large_value_ = false;
      stacks.push(info.builtin->compute(operands, *this));
      if (has_met_large_value_) safe_points.reach();
      return stacks.pop();
    } catch (const NoRoom&) {
      if (has_collected) break;
      for (const Word operand : operands) stacks.push(operand);
      safe_points.collect_all();
      for (std::size_t i = operands.size(); i-- > 0;) operands[i] = stacks.pop();
    }
  }
  halt.at(OutOfBounds::Bound::bytes);
  return no_answer;
}

void BuiltinCalls::admit(std::size_t bytes, std::size_t peak_bytes) {
  if (bytes <= large_value) return;
  has_met_large_value_ = true;
  tentative_.abandon_attempt();
  if (bytes > largest_value) halt.at(OutOfBounds::Bound::bytes);
  halt.throw_if_set();
  if (peak_bytes + footprint_.total() > footprint_.limit) throw NoRoom();
  limits_.check_time_and_report();
  halt.throw_if_set();
}

// The user is not warned about a term that the strategy may never come to.
void BuiltinCalls::warn(std::string_view warning) {
  tentative_.abandon_attempt();
  halt.throw_if_set();
  warnings_.emplace(warning);
}

}  // namespace setjit::runtime
