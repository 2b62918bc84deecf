// Where a walk through the table starts, and where it hands over to native code.

#include <algorithm>

#include "jit/lowering/states/table_walk.hpp"

namespace setjit::jit {
namespace {

/// A bookmark has two fields for each variable. Past so many, passing only the live ones is
/// cheaper.
constexpr std::size_t most_bookmarked = 256;
/// Before those, it has the state and the mode. Its head is the symbol.
constexpr std::size_t bookmark_header = 2;
/// A function with many goals takes some milliseconds to compile, and so many times as long as one
/// with few.
constexpr std::uint32_t cost_of_many_goals = 64;

runtime::Word as_field(std::size_t number) {
  return runtime::small(static_cast<std::int64_t>(number));
}

std::size_t as_number(runtime::Word field) {
  return static_cast<std::size_t>(runtime::small_value(field));
}

}  // namespace

TableWalk::Gate& TableWalk::gate_of(FunctionId function) {
  if (const auto known = gates_.find(function); known != gates_.end()) return known.value();
  const FunctionInfo info = functions_.describe(function);
  Gate gate{.takes_bookmark = info.kind == FunctionInfo::Kind::walk};
  if (info.kind == FunctionInfo::Kind::match && info.mode != Mode::speculate && info.state &&
      info.extent == FunctionInfo::Extent::budget && !info.group && !info.term) {
    const bool has_many = automaton_.goals(info.state).size() > automaton::few_goals;
    gate = {.mode = info.mode,
            .symbol = info.symbol,
            .state = info.state,
            .walks_left = tuning_.walks_per_function * (has_many ? cost_of_many_goals : 1),
            .parameters = info.parameters};
  }
  return gates_[function] = std::move(gate);
}

State TableWalk::enter(const Gate& gate, const runtime::PendingCall& call) {
  for (const TermId variable : held_) values_[variable.index()] = 0;
  held_.clear();
  if (!gate.takes_bookmark) {
    symbol_ = gate.symbol;
    mode_ = gate.mode;
    for (std::size_t i = 0; const TermId variable : gate.parameters)
      hold(variable, call.argument(i++));
    return gate.state;
  }
  runtime::Node* const bookmark = runtime::node_of(call.argument(0));
  const std::span<const Word> fields = bookmark->fields();
  symbol_ = Symbol{bookmark->head};
  mode_ = static_cast<Mode>(as_number(fields[1]));
  for (std::size_t i = bookmark_header; i < fields.size(); i += 2)
    hold(TermId{as_number(fields[i])}, fields[i + 1]);
  const Action& action = *stops_[as_number(fields[0])].action;
  for (std::size_t i = 2; const TermId term : action.handed_on()) {
    TermId& variable = carried_[term];
    if (!variable) variable = Variables(book_).carried(term);
    hold(variable, call.argument(i++));
  }
  return action.outcomes()[as_number(call.argument(1))];
}

TableWalk::Word TableWalk::bookmark(State state, const runtime::PendingCall& call) {
  fields_.resize(bookmark_header + 2 * held_.size());
  fields_[0] = as_field(state.index());
  fields_[1] = as_field(static_cast<std::size_t>(mode_));
  for (std::size_t i = bookmark_header; const TermId variable : held_) {
    fields_[i++] = as_field(variable.index());
    fields_[i++] = values_[variable.index()];
  }
  return call.allocate(symbol_.index(), fields_);
}

TableWalk::Word TableWalk::build(std::span<const WalkExit::Part> parts,
                                 const runtime::PendingCall& call) {
  built_.clear();
  for (const WalkExit::Part& part : parts) {
    if (!part.symbol) {
      built_.push_back(part.variable ? value_of(part.variable) : part.constant);
      continue;
    }
    fields_.clear();
    for (const std::uint32_t field : part.fields) fields_.push_back(built_[field]);
    const Word power = iterated_.power_of(part.symbol);
    if (power == 0) {
      built_.push_back(call.allocate(part.symbol.index(), fields_));
      continue;
    }
    const Word below = runtime::has_room_for(fields_[0], power)
                           ? fields_[0]
                           : call.allocate(runtime::indirection, fields_) | runtime::thunk_tag;
    built_.push_back(runtime::with_power_of(below, power));
  }
  return built_.back();
}

// Nodes are allocated first, since that moves the place of the later arguments.
FunctionId TableWalk::leave(State state, const runtime::PendingCall& call) {
  const Stop& stop = stops_[state.index()];
  const bool may_bookmark =
      held_.size() <= most_bookmarked && (!stop.blocker || value_of(stop.blocker) != 0);
  const std::uint64_t key = std::uint64_t{state.index()} << 32U | symbol_.index() << 2U |
                            (mode_ == Mode::step ? 2U : 0U) | (may_bookmark ? 1U : 0U);
  auto known = known_exits_.find(key);
  if (known == known_exits_.end()) {
    if (!may_build_) return {};
    known = known_exits_.emplace(key, exits_.from(state, symbol_, mode_, may_bookmark)).first;
  }
  const WalkExit& exit = known->second;

  std::size_t count = 0;
  const auto pass = [&](Word word) { call.argument(count++) = word; };
  if (exit.kind != WalkExit::Kind::own_code)
    pass(exit.may_come_back ? bookmark(state, call) : runtime::no_answer);
  if (exit.kind == WalkExit::Kind::excursion)
    pass(exit.result.empty() ? runtime::no_answer : build(exit.result, call));
  if (exit.kind == WalkExit::Kind::wait) {
    pass(value_of(stop.blocker));
    pass(as_field(book_.positions().depth(stop.action->position)));
    pass(runtime::small(stop.action->visible_depth));
    if (mode_ == Mode::force) pass(runtime::small(Action::no_step_visible));
  }
  for (const TermId variable : exit.arguments) pass(value_of(variable));
  return exit.function;
}

}  // namespace setjit::jit
