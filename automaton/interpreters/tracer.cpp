#include "automaton/interpreters/tracer.hpp"

#include <algorithm>
#include <utility>

#include "automaton/interpreters/builtins.hpp"
#include "automaton/interpreters/comparison_host.hpp"

namespace setjit::automaton::interpreters {
namespace {

/// As the depth of a step: deeper than any goal can see.
constexpr std::int32_t no_visible_step = INT32_MAX / 2;
/// About the size of a coroutine's frame, with the subterms that it holds.
constexpr std::size_t bytes_per_task = 512;

/// In calls. A user may have to read all the steps of a turn that is abandoned.
constexpr std::uint64_t first_turn = 32;
/// For a comparison that goes first because the order of steps may show.
constexpr std::uint64_t long_turn = 2048;

constexpr std::int32_t as_result(Order order) { return static_cast<std::int32_t>(order); }

bool is_overwritten(Word thunk) { return runtime::resolve(thunk) != thunk; }

}  // namespace

using runtime::Compared;
using runtime::is_thunk;
using runtime::resolve;

Word Tracer::normalize(Word term) {
  for (;;) {
    root_ = graph_.copy_in(term);
    Task::run(normalize_subterm(root_), [&](std::size_t depth) {
      if (budget_.tick() || std::exchange(has_stepped_, false)) graph_.poll(depth * bytes_per_task);
      return std::exchange(turn_is_over_, false);
    });
    const Word result = graph_.intern(root_);
    if (!terms_.language().rechecks_results || result == term) return result;
    term = result;
  }
}

Task Tracer::normalize_subterm(Word term) {
  do {
    if (runtime::exponent_of(term) != 0) term &= ~runtime::power_mask;
    co_await force(term);
    term = resolve(term);
  } while (runtime::exponent_of(term) != 0);
  for (std::uint32_t i = 0; i < TermGraph::arity(term) && !graph_.is_normal(term); ++i) {
    co_await normalize_subterm(Terms::argument(term, i));
  }
  if (!graph_.is_normal(term)) graph_.mark_normal(term);
  co_return 0;
}

/// Rewrites until the term is root-stable.
Task Tracer::force(Word term) {
  for (term = resolve(term); is_thunk(term); term = resolve(term)) {
    const runtime::Language& language = terms_.language();
    const std::uint32_t head = runtime::node_of(term)->head;
    for (std::uint32_t i = 0; i < TermGraph::arity(term) && language.is_eager(head, i); ++i) {
      co_await normalize_subterm(Terms::argument(term, i));
    }
    co_await start(term, Action::no_step_visible);
  }
  co_return 0;
}

/// Rewrites until a step at most `visible_depth` below the root, and gives that step's depth.
Task Tracer::advance(Word term, std::int32_t visible_depth) {
  term = resolve(term);
  if (!is_thunk(term)) co_return no_visible_step;
  const runtime::Sort sort = book_.signature()[terms_.symbol(term)].result;
  if (visible_depth >=
      (rules_.sensitivity.is_single_stepped(sort) ? 0 : runtime::deeper_than_patterns)) {
    co_return co_await start(term, visible_depth);
  }
  co_await force(term);
  co_return 0;
}

Task Tracer::start(Word thunk, std::int32_t visible_depth) {
  turn_is_over_ = turns_.tick();
  const Symbol symbol = terms_.symbol(thunk);
  if (book_.signature()[symbol].builtin != nullptr) {
    co_await try_builtin(thunk);
    if (is_overwritten(thunk)) co_return 0;
  }
  Frame frame{thunk};
  open(frame, root_position, thunk);
  co_return co_await follow(std::move(frame), rules_.automaton.initial(symbol), visible_depth);
}

/// Follows the automaton from a state, up to a step as `advance` wants it.
Task Tracer::follow(Frame frame, State state, std::int32_t visible_depth) {
  for (;;) {
    const Action& action = rules_.automaton.action(state);
    switch (action.kind) {
      case Action::Kind::inspect:
        state = inspect(frame, action);
        break;
      case Action::Kind::rewrite_inside: {
        const auto down = static_cast<std::int32_t>(book_.positions().depth(action.position));
        const std::int32_t visible = std::max(visible_depth - down, action.visible_depth);
        const std::int32_t depth = co_await rewrite_inside(frame, action, visible);
        if (depth + down <= visible_depth) co_return depth + down;
        state = action.next;
        break;
      }
      case Action::Kind::compare_standing:
      case Action::Kind::compare: {
        const std::int32_t order =
            co_await (action.rival ? race(frame, action) : compare_repeats(frame, action));
        state = order == as_result(Order::same)      ? action.next
                : order == as_result(Order::unknown) ? action.undecided
                                                     : action.otherwise;
        break;
      }
      case Action::Kind::check:
      case Action::Kind::fire:
        for (const Check& check : action.checks) {
          co_await apply_rule(frame, check);
          if (is_overwritten(frame.thunk)) co_return 0;
        }
        state = action.otherwise;
        break;
      case Action::Kind::stuck:
        co_return co_await conclude_stuck(frame.thunk);
    }
  }
}

/// A target that native code would leave in a thunk is dropped here. It saves only inspections.
State Tracer::inspect(Frame& frame, const Action& action) {
  const Word term = frame.at[action.position] = resolve(frame.at.at(action.position));
  const Edge& edge = action.after({terms_.symbol(term), is_thunk(term)});
  if (edge.symbol) open(frame, action.position, term);
  return edge.outer();
}

Task Tracer::rewrite_inside(const Frame& frame, const Action& action, std::int32_t visible_depth) {
  const Word thunk = frame.at.at(action.position);
  if (!action.inner.state || action.visible_depth == Action::no_step_visible) {
    return advance(thunk, visible_depth);
  }
  Frame lifted{thunk};
  for (const auto& [position, term] : frame.at) {
    if (const Position within = book_.positions().relative(action.position, position)) {
      lifted.at[within] = term;
    }
  }
  return follow(std::move(lifted), action.inner.state, visible_depth);
}

void Tracer::open(Frame& frame, Position position, Word term) {
  for (std::uint32_t i = 0; i < TermGraph::arity(term); ++i) {
    frame.at[book_.positions().child(position, i)] = Terms::argument(term, i);
  }
}

Task Tracer::conclude_stuck(Word thunk) {
  const Symbol symbol = terms_.symbol(thunk);
  for (std::uint32_t i = 0; i < TermGraph::arity(thunk); ++i) {
    if (rules_.strictness.needs(symbol, i)) co_await force(Terms::argument(thunk, i));
  }
  graph_.mark_stuck(thunk);
  co_return book_.signature()[symbol].builtin != nullptr ? 0 : no_visible_step;
}

Task Tracer::try_builtin(Word thunk) {
  const Symbol symbol = terms_.symbol(thunk);
  const runtime::SymbolInfo& info = book_.signature()[symbol];
  std::vector<Word> arguments;
  for (std::uint32_t i = 0; i < info.arity(); ++i) {
    if (i < info.builtin->forced_arguments(info.arity())) co_await force(Terms::argument(thunk, i));
    arguments.push_back(resolve(Terms::argument(thunk, i)));
  }
  std::optional<Word> answer;
  if (info.builtin->kind == Builtin::Kind::comparison) {
    const std::int32_t order = co_await compare(arguments[0], arguments[1], Compared::normal_forms);
    answer = truth_of(terms_.signature(), *info.builtin, static_cast<Order>(order));
  } else if (info.builtin->kind == Builtin::Kind::application) {
    const Symbol function = terms_.symbol(arguments[0]);
    const Symbol callee = function ? info.builtin->callee(book_.signature()[function]) : Symbol{};
    if (callee) answer = graph_.apply(callee, arguments);
  } else if (info.builtin->kind == Builtin::Kind::normalisation) {
    co_await normalize_subterm(arguments[0]);
    answer = arguments[0];
  } else {
    // A result in the table may hold only interned terms.
    for (Word& argument : arguments) argument = graph_.intern(argument);
    answer = compute(terms_, budget_, symbol, arguments);
    if (answer) answer = graph_.copy_in(*answer);
  }
  if (answer) take_step(thunk, *answer, RuleId{});
  co_return 0;
}

Task Tracer::compare_repeats(const Frame& frame, const Action& action) {
  const PlacedRule& rule = book_[action.rule];
  const Compared what =
      action.kind == Action::Kind::compare ? rule.comparison() : Compared::as_they_stand;
  for (const std::pair<Position, Position>& both : rule.equalities) {
    if (rule.compares_forced && what != Compared::as_they_stand) {
      co_await force(frame.at.at(both.first));
      co_await force(frame.at.at(both.second));
    }
    const std::int32_t order =
        co_await compare(frame.at.at(both.first), frame.at.at(both.second), what);
    if (order != as_result(Order::same)) co_return order;
  }
  co_return as_result(Order::same);
}

Task Tracer::race(const Frame& frame, const Action& action) {
  const Rival& rival = *action.rival;
  const Word blocker = frame.at.at(rival.blocker);
  const std::size_t open_conditions = conditions_.size();
  runtime::Race race(turns_, rival.is_favoured ? first_turn : long_turn * (1 + single_steps_won_));
  while (const std::optional<runtime::Race::Side> side = race.next_turn()) {
    const bool is_blockers = (side == runtime::Race::Side::first) == rival.is_favoured;
    Task turn =
        is_blockers ? advance(blocker, rival.visible_depth) : compare_repeats(frame, action);
    const std::int32_t result = co_await std::move(turn).abandonable();
    if (result != Task::abandoned) {
      race.win();
      if (is_blockers && is_thunk(resolve(blocker))) ++single_steps_won_;
      co_return is_blockers ? as_result(Order::unknown) : result;
    }
    conditions_.resize(open_conditions);
  }
  turn_is_over_ = true;
  co_return as_result(Order::unknown);
}

Word Tracer::build(TermId term, const Frame& frame, Built& built) {
  const TermPool& pool = book_.pool();
  const auto is_new = [&](TermId parent, std::uint32_t) { return !built.contains(parent); };
  for (const TermId part : pool.subterms({&term, 1}, is_new)) {
    if (pool.is_variable(part)) built[part] = frame.at.at(*book_.position_of(part));
    if (built.contains(part)) continue;
    std::vector<Word> arguments;
    for (const TermId argument : pool.arguments(part)) arguments.push_back(built[argument]);
    built[part] = graph_.apply(pool.symbol(part), arguments);
  }
  return built[term];
}

/// Overwrites the thunk, unless a condition fails.
Task Tracer::apply_rule(Frame& frame, const Check& check) {
  const RuleId id = check.rule;
  const PlacedRule& rule = book_[id];
  Built built;
  for (const TermId term : check.carried) built[term] = frame.carried.at({rule.lhs, term});

  for (std::size_t i = 0; i < rule.conditions.size(); ++i) {
    const Condition& condition = rule.conditions[i];
    const Word left = build(condition.left, frame, built);
    if (shows_conditions_of(id)) {
      // The age of a node can decide a comparison's next step, so this right side is only for show.
      Built for_show = built;
      start_condition(id, i, left, build(condition.right, frame, for_show));
    }
    co_await force(left);
    const Word right = build(condition.right, frame, built);
    if (shows_conditions_of(id) && !is_hidden_match(condition)) {
      conditions_.back().sides.push_back(right);
    }
    co_await force(right);
    const std::int32_t order = co_await compare(left, right, Compared::normal_forms);
    const bool holds =
        (order == as_result(Order::same)) == (condition.kind == Condition::Kind::equal);
    if (shows_conditions_of(id)) end_condition(holds);
    if (holds) continue;
    for (const TermId term : check.handed_on)
      frame.carried[{rule.lhs, term}] = build(term, frame, built);
    co_return 0;
  }
  take_step(frame.thunk, build(rule.rhs, frame, built), id);
  co_return 0;
}

Task Tracer::compare(Word left, Word right, Compared what) {
  ComparisonHost host;
  runtime::Comparison comparison(host, terms_.language(), what);
  std::optional<Order> order = comparison.start(left, right);
  for (; !order; order = comparison.resume()) {
    co_await advance(comparison.wanted(),
                     comparison.wants_one_step() ? runtime::any_depth : Action::no_step_visible);
  }
  co_return as_result(*order);
}

}  // namespace setjit::automaton::interpreters
