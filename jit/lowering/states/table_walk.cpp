// The states that a walk passes by itself: inspections, and comparisons that take no step.

#include "jit/lowering/states/table_walk.hpp"

#include "jit/lowering/emission/automaton_lowering.hpp"
#include "runtime/builtins/literals.hpp"

namespace setjit::jit {
namespace {

/// The arguments past the registers lie in the heap's slack, which has room for far more.
constexpr std::size_t most_held = 4096;
constexpr std::size_t states_between_checks = 16;

}  // namespace

FunctionId TableWalk::follow(FunctionId function, const runtime::PendingCall& call,
                             const std::function<void()>& on_progress) {
  may_build_ = static_cast<bool>(on_progress);
  Gate& gate = gate_of(function);
  // A walk that may build repeats one that has been counted.
  if (!gate.takes_bookmark && !may_build_) {
    if (gate.walks_left == 0 || gate.parameters.size() > most_held) return function;
    --gate.walks_left;
  }
  State state = enter(gate, call);
  for (std::size_t count = 1;; ++count) {
    const std::optional<State> next = successor(state);
    if (!next) return {};
    if (!*next) return leave(state, call);
    state = *next;
    if (may_build_ && count % states_between_checks == 0) on_progress();
  }
}

std::optional<State> TableWalk::successor(State state) {
  if (state.index() >= stops_.size() || stops_[state.index()].action == nullptr) {
    if (!may_build_) return std::nullopt;
    add_stop(state);
  }
  const Stop& stop = stops_[state.index()];
  if (stop.label) return inspect(state, stop);
  return stop.compares ? compare(*stop.action) : State{};
}

void TableWalk::add_stop(State state) {
  const Action& action = automaton_.action(state);
  Stop stop{&action};
  if (action.kind == Action::Kind::inspect) stop.label = book_.variable_at(action.position);
  if (action.kind == Action::Kind::rewrite_inside)
    stop.blocker = book_.variable_at(action.position);
  stop.compares = !action.rival && (action.kind == Action::Kind::compare_standing ||
                                    action.kind == Action::Kind::compare);
  for (const automaton::Edge& edge : action.stable) {
    if (!book_.signature()[edge.symbol].literal) continue;
    stop.wants_literal = true;
    literals_[immediate_word(book_.signature(), edge.symbol)] = edge.symbol;
  }
  stops_.resize(automaton_.size());
  stops_[state.index()] = stop;
}

std::optional<State> TableWalk::inspect(State state, const Stop& stop) {
  if (value_of(stop.label) == 0 || held_.size() > most_held) return State{};
  const Word word = runtime::resolve(value_of(stop.label));
  automaton::Head head{.is_thunk = runtime::is_thunk(word)};
  if (head.is_thunk) {
    head.symbol = Symbol{table_.symbols()[runtime::node_of(word)->head]};
  } else if (runtime::is_literal(word)) {
    if (stop.wants_literal && runtime::has_node(word)) return State{};
    if (const auto known = literals_.find(word); known != literals_.end())
      head.symbol = known->second;
  } else if (const std::uint32_t own = runtime::head_of(word, iterated_);
             own != runtime::variable) {
    head.symbol = Symbol{own};
  }

  const std::uint64_t key =
      (std::uint64_t{state.index()} << 1U | (head.is_thunk ? 1U : 0U)) << 32U | head.symbol.index();
  auto known = hops_.find(key);
  if (known == hops_.end()) {
    if (!may_build_) return std::nullopt;
    known = hops_.emplace(key, make_hop(*stop.action, head)).first;
  }
  const Hop& hop = known->second;
  hold(stop.label, word);
  for (std::size_t i = 0; i < hop.arguments.size(); ++i)
    hold(hop.arguments[i], runtime::argument_of(word, i));
  return hop.target;
}

// The later targets, which native code would leave in thunks, are dropped. They save inspections
// and change no step.
TableWalk::Hop TableWalk::make_hop(const Action& action, automaton::Head head) {
  const automaton::Edge& edge = action.after(head);
  if (!edge.symbol) return {edge.outer()};
  if (book_.is_wide(edge.symbol)) return {};
  const std::uint32_t arity = book_.signature()[edge.symbol].arity();
  std::vector<TermId>& arguments =
      arguments_[std::uint64_t{action.position.index()} << 32U | arity];
  arguments.reserve(arity);
  for (auto i = static_cast<std::uint32_t>(arguments.size()); i < arity; ++i)
    arguments.push_back(book_.variable_at(book_.positions().child(action.position, i)));
  return {edge.outer(), arguments};
}

// Equal words are equal terms. Unequal ones are unequal terms if both are interned, or if they
// differ at the root.
State TableWalk::compare(const Action& action) {
  for (const auto& [first, later] : book_[action.rule].equalities) {
    const Word left = runtime::resolve(value_of(book_.variable_at(first)));
    const Word right = runtime::resolve(value_of(book_.variable_at(later)));
    if (left == 0 || right == 0 || runtime::is_thunk(left) || runtime::is_thunk(right)) return {};
    if (left == right) continue;
    const bool differ = (runtime::is_interned(left) && runtime::is_interned(right)) ||
                        runtime::is_small(left) || runtime::is_small(right) ||
                        runtime::head_of(left, iterated_) != runtime::head_of(right, iterated_);
    return differ ? action.otherwise : State{};
  }
  return action.next;
}

}  // namespace setjit::jit
