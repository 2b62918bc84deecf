#include "automaton/interpreters/tracer.hpp"

#include <algorithm>
#include <utility>

#include "automaton/interpreters/builtins.hpp"
#include "runtime/builtins/integer.hpp"

namespace setjit::automaton::interpreters {
namespace {

/// As the depth of a step: deeper than anything watches.
constexpr std::int32_t no_visible_step = INT32_MAX / 2;
constexpr std::size_t bytes_per_task = 512;

bool is_number(Word leaf) { return leaf != 0 && runtime::Integer::is(leaf); }

constexpr std::int32_t as_result(Order order) { return static_cast<std::int32_t>(order); }

}  // namespace

Word Tracer::normalize(Word term) {
  for (;;) {
    root_ = graph_.copy_in(term);
    Task::run(normalize(root_), [&](std::size_t depth) {
      if (budget_.tick() || std::exchange(has_stepped_, false)) graph_.poll(depth * bytes_per_task);
    });
    const Word result = graph_.intern(root_);
    if (!language_.rechecks_results || result == term) return result;
    term = result;
  }
}

Task Tracer::normalize(Node* node) {
  co_await force(node);
  node = TermGraph::resolve(node);
  for (std::size_t i = 0; i < node->arguments.size() && !node->is_normal; ++i) {
    co_await normalize(node->arguments[i]);
  }
  node->is_normal = true;
  co_return 0;
}

/// Rewrites until no rule can change the symbol at the root.
Task Tracer::force(Node* node) {
  for (node = TermGraph::resolve(node); node->is_thunk; node = TermGraph::resolve(node)) {
    for (std::size_t i = 0; i < node->arguments.size() && language_.innermost; ++i) {
      co_await normalize(node->arguments[i]);
    }
    co_await run_automaton(node, Action::unwatched);
  }
  co_return 0;
}

/// Rewrites until a step at most `watch` below the root, and gives that step's depth.
Task Tracer::advance(Node* node, std::int32_t watch) {
  node = TermGraph::resolve(node);
  if (!node->is_thunk) co_return no_visible_step;
  if (watch >= 0 && plan_.sensitivity.is_watched(plan_.book.signature()[node->symbol].result)) {
    co_return co_await run_automaton(node, watch);
  }
  co_await force(node);
  co_return 0;
}

/// Follows the automaton from a pending node's symbol, to a step as `advance` wants it.
Task Tracer::run_automaton(Node* node, std::int32_t watch) {
  const bool has_builtin = plan_.book.signature()[node->symbol].builtin != nullptr;
  if (has_builtin) {
    co_await try_builtin(node);
    if (node->result != nullptr) co_return 0;
  }
  Frame frame;
  open(frame, root_position, node);
  for (State state = plan_.automaton.initial(node->symbol);;) {
    const Action& move = plan_.automaton.move(state);
    switch (move.kind) {
      case Action::Kind::inspect: {
        const Node* const subterm = TermGraph::resolve(frame.at.at(move.position));
        state = move.after(subterm->symbol, subterm->is_thunk);
        if (state != (subterm->is_thunk ? move.undecided : move.otherwise)) {
          open(frame, move.position, subterm);
        }
        break;
      }
      case Action::Kind::rewrite_inside: {
        const auto down = static_cast<std::int32_t>(plan_.book.positions().depth(move.position));
        const std::int32_t inner_watch = std::max(watch - down, move.watch);
        const std::int32_t depth = co_await advance(frame.at.at(move.position), inner_watch);
        if (depth + down <= watch) co_return depth + down;
        state = move.next;
        break;
      }
      case Action::Kind::compare_standing:
      case Action::Kind::compare: {
        const std::int32_t order = co_await compare_repeats(frame, move);
        state = order == as_result(Order::same)      ? move.next
                : order == as_result(Order::unknown) ? move.undecided
                                                     : move.otherwise;
        break;
      }
      case Action::Kind::check:
      case Action::Kind::fire:
        co_await apply_rule(node, frame, state);
        if (node->result != nullptr) co_return 0;
        state = move.otherwise;
        break;
      case Action::Kind::stuck:
        co_await force_needed(node);
        graph_.force(node);
        co_return has_builtin ? 0 : no_visible_step;
    }
  }
}

void Tracer::open(Frame& frame, Position position, const Node* node) {
  for (std::uint32_t i = 0; i < node->arguments.size(); ++i) {
    frame.at[plan_.book.positions().child(position, i)] = node->arguments[i];
  }
}

Task Tracer::force_needed(Node* node) {
  for (std::size_t i = 0; i < node->arguments.size(); ++i) {
    if (plan_.strictness.needs(node->symbol, i)) co_await force(node->arguments[i]);
  }
  co_return 0;
}

Task Tracer::try_builtin(Node* node) {
  const runtime::SymbolInfo& info = plan_.book.signature()[node->symbol];
  if (always_fails(info)) throw runtime::Failure(info.message);
  for (std::size_t i = 0; i < node->arguments.size(); ++i) co_await force(node->arguments[i]);
  std::optional<Word> answer;
  if (info.builtin->kind == Builtin::Kind::comparison) {
    const std::int32_t order = co_await compare(node->arguments[0], node->arguments[1], true);
    answer = truth_of(terms_.signature(), *info.builtin, static_cast<Order>(order));
  } else {
    std::vector<Word> leaves;
    for (Node* const argument : node->arguments)
      leaves.push_back(TermGraph::resolve(argument)->leaf);
    if (std::ranges::count(leaves, Word{0}) == 0)
      answer = compute(terms_, budget_, node->symbol, leaves);
  }
  if (answer) overwrite(node, graph_.leaf(*answer), RuleId{});
  co_return 0;
}

Task Tracer::compare_repeats(const Frame& frame, const Action& move) {
  const bool rewrite = move.kind == Action::Kind::compare;
  for (const std::pair<Position, Position>& both : plan_.book[move.rule].equalities) {
    const std::int32_t order =
        co_await compare(frame.at.at(both.first), frame.at.at(both.second), rewrite);
    if (order != as_result(Order::same)) co_return order;
  }
  co_return as_result(Order::same);
}

TermGraph::Node* Tracer::build(TermId term, const Frame& frame, Built& built) {
  const TermPool& pool = plan_.book.pool();
  for (const TermId part : pool.subterms(term)) {
    if (pool.is_variable(part)) built[part] = frame.at.at(*plan_.book.position_of(part));
    if (built.contains(part)) continue;
    std::vector<Node*> arguments;
    for (const TermId argument : pool.arguments(part)) arguments.push_back(built[argument]);
    built[part] = graph_.apply(pool.symbol(part), std::move(arguments));
  }
  return built[term];
}

/// Overwrites the node, unless a condition fails.
Task Tracer::apply_rule(Node* node, Frame& frame, State state) {
  const RuleId id = plan_.automaton.move(state).rule;
  const PlacedRule& rule = plan_.book[id];
  Built& built = frame.built[rule.lhs];
  if (std::ranges::find(plan_.automaton.goals(state), id, &Goal::rule)->failed_siblings.empty()) {
    built.clear();
  }

  for (const Condition& condition : rule.conditions) {
    Node* const left = build(condition.left, frame, built);
    co_await force(left);
    Node* const right = build(condition.right, frame, built);
    co_await force(right);
    const std::int32_t order = co_await compare(left, right, true);
    if ((order == as_result(Order::same)) != (condition.kind == Condition::Kind::equal))
      co_return 0;
  }
  overwrite(node, build(rule.rhs, frame, built), id);
  co_return 0;
}

/// As `runtime::Machine::compare`: up to the first difference, and equal arguments become one node.
Task Tracer::compare(Node* left, Node* right, bool rewrite) {
  if (rewrite && TermGraph::resolve(left) != TermGraph::resolve(right)) {
    co_await force(left);
    co_await force(right);
  }
  left = TermGraph::resolve(left);
  right = TermGraph::resolve(right);
  if (left == right) co_return as_result(Order::same);

  const bool is_thunk = left->is_thunk || right->is_thunk;
  if (left->symbol != right->symbol || left->leaf != right->leaf) {
    if (is_thunk) co_return as_result(Order::unknown);
    if (!is_number(left->leaf) || !is_number(right->leaf)) {
      co_return as_result(order_of_symbols(plan_.book.signature(), left->symbol, right->symbol));
    }
    const bool is_less = runtime::Integer::compare(left->leaf, right->leaf) < 0;
    co_return as_result(is_less ? Order::less : Order::greater);
  }
  for (std::size_t i = 0; i < left->arguments.size(); ++i) {
    const std::int32_t order = co_await compare(left->arguments[i], right->arguments[i], rewrite);
    if (order != as_result(Order::same)) {
      if (is_thunk) co_return as_result(Order::unknown);
      const bool keeps_order = !rewrite || plan_.book.signature()[left->symbol].distinct;
      co_return keeps_order ? order : as_result(Order::different);
    }
    Node* const one = TermGraph::resolve(left->arguments[i]);
    Node* const other = TermGraph::resolve(right->arguments[i]);
    left->arguments[i] = right->arguments[i] = one->serial < other->serial ? one : other;
  }
  co_return as_result(Order::same);
}

void Tracer::overwrite(Node* node, Node* result, RuleId rule) {
  budget_.count_step();
  std::optional<Path> position = graph_.find(root_, node);
  node->result = result;
  has_stepped_ = true;
  if (position) observer_({std::move(*position), rule, graph_.intern(root_)});
}

}  // namespace setjit::automaton::interpreters
