#include "jit/lowering/frame.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include <tsl/robin_set.h>

namespace setjit::jit {

using automaton::Goal;
using automaton::Pattern;

Frame::Frame(Plan& plan, Emitter& ir, const FunctionInfo& unit)
    : plan_(plan), ir_(ir), unit_(unit) {
  for (std::size_t i = 0; i < unit.parameters.size(); ++i) {
    ir.name_parameter(i, plan.variable_name(unit.parameters[i]));
    set(unit.parameters[i], ir.parameter(i));
  }
}

llvm::AllocaInst* Frame::place(TermId variable) {
  llvm::AllocaInst*& known = places_[variable];
  if (known == nullptr) known = ir_.variable(plan_.variable_name(variable));
  return known;
}

std::vector<llvm::Value*> Frame::get(const std::vector<TermId>& variables) {
  std::vector<llvm::Value*> words;
  words.reserve(variables.size());
  for (const TermId variable : variables) words.push_back(get(variable));
  return words;
}

bool Frame::is_boxed(const Pattern& pattern, Position position) const {
  return plan_.is_wide(pattern[*pattern.find(plan_.book.positions().parent(position))].symbol);
}

llvm::Value* Frame::read(const Pattern& pattern, Position position) {
  if (!is_boxed(pattern, position)) return get(plan_.book.variable_at(position));
  const automaton::Positions& positions = plan_.book.positions();
  return ir_.field(get(plan_.box_at(positions.parent(position))), 0,
                   positions.last_index(position));
}

bool Frame::is_stable(const Goal& goal, Position position) const {
  const Pattern& pattern = plan_.book[goal.rule].pattern;
  if (is_boxed(pattern, position)) return false;
  if (const auto index = pattern.find(position); index && goal.met.contains(*index)) return true;
  const automaton::Positions& positions = plan_.book.positions();
  return unit_.mode == Mode::force && positions.depth(position) == 1 &&
         plan_.is_passed_forced(unit_.symbol, positions.last_index(position));
}

void Frame::open(Position position, Symbol symbol, llvm::Value* word, runtime::Word tag) {
  if (plan_.is_wide(symbol)) {
    // A pending node may be overwritten while its arguments are still wanted.
    set(plan_.box_at(position), tag == 0 ? word : ir_.ask(runtime::Service::copy, word));
    return;
  }
  for (std::uint32_t i = 0; i < plan_.info(symbol).arity(); ++i) {
    const TermId variable = plan_.book.variable_at(plan_.book.positions().child(position, i));
    llvm::Value* const argument = symbol == plan_.language.iterated
                                      ? ir_.lower_exponent(word, ir_.getInt32(1))
                                      : ir_.field(word, tag, i);
    argument->setName(plan_.variable_name(variable));
    set(variable, argument);
  }
}

std::vector<TermId> Frame::carried(const Goal& goal) const {
  if (goal.failed_siblings.empty()) return {};
  const automaton::TermPool& pool = plan_.pool();
  std::vector<TermId> conditions;
  for (const RuleId sibling : goal.failed_siblings) {
    const std::vector<TermId> terms = plan_.book[sibling].terms();
    conditions.insert(conditions.end(), terms.begin(), terms.end() - 1);
  }
  const std::vector<TermId> all_built = pool.subterms(conditions);
  const std::unordered_set<TermId> built(all_built.begin(), all_built.end());

  std::vector<TermId> found;
  std::unordered_set<TermId> seen;
  for (std::vector<TermId> open = plan_.book[goal.rule].terms(); !open.empty();) {
    const TermId term = open.back();
    open.pop_back();
    if (!seen.insert(term).second) continue;
    if (plan_.book.is_call(term) && built.contains(term)) {
      found.push_back(term);
    } else {
      open.insert(open.end(), pool.arguments(term).begin(), pool.arguments(term).end());
    }
  }
  return found;
}

std::vector<TermId> Frame::live_in(State state) const {
  const std::vector<TermId> arguments = plan_.arguments_of(unit_.symbol);
  std::set<TermId> live(arguments.begin(), arguments.end());
  if (unit_.mode == Mode::step) live.insert({plan_.node_variable(), plan_.watch_variable()});
  if (unit_.mode == Mode::speculate && plan_.speculation.fuel(unit_.symbol) != 0) {
    live.insert(plan_.fuel_variable());
  }

  // Thousands of goals may ask for the same few positions.
  tsl::robin_set<Position> kept;
  tsl::robin_set<Position> boxes;
  for (const Goal& goal : plan_.automaton.goals(state)) {
    const automaton::PlacedRule& rule = plan_.book[goal.rule];
    const Pattern& pattern = rule.pattern;
    const automaton::ObligationSet& opened = goal.blocker ? goal.met : goal.seen;
    const auto keep = [&](Position position, std::uint32_t parent) {
      if (!opened.contains(parent)) return;
      if (plan_.is_wide(pattern[parent].symbol)) {
        if (boxes.insert(pattern[parent].position).second)
          live.insert(plan_.box_at(pattern[parent].position));
      } else if (kept.insert(position).second) {
        live.insert(plan_.book.variable_at(position));
      }
    };

    for (const automaton::ObligationSet* done : {&goal.met, &opened}) {
      for (std::uint32_t i = done->next_missing(0); i < pattern.size();) {
        keep(pattern[i].position, pattern[i].parent);
        // Under a wide symbol, open siblings all ask for the same box.
        const Pattern::Obligation& parent = pattern[pattern[i].parent];
        const bool is_boxed = plan_.is_wide(parent.symbol);
        i = done->next_missing(is_boxed ? done->next_start(pattern[i].end - 1, parent.end)
                                        : pattern[i].end);
      }
    }
    for (const auto& [position, parent] : rule.reads) keep(position, parent);
    for (const TermId term : carried(goal)) live.insert(plan_.carried(term));
  }
  return {live.begin(), live.end()};
}

}  // namespace setjit::jit
