// A state that the IR does not name is either folded into the code of another, as the layers of a
// run are, or never entered, as after a pending symbol in an argument that comes rewritten. The
// first kind is drawn dashed, and the second not at all.

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <set>

#include "cli/study/picture.hpp"
#include "cli/values.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {
namespace {

using automaton::Action;

/// The states that have a block.
std::set<automaton::State> states_in(std::string_view ir) {
  std::set<automaton::State> states;
  for (std::size_t at = 0; (at = ir.find("\ns", at)) != std::string_view::npos;) {
    at += 2;
    std::uint32_t index = 0;
    const auto [end, error] = std::from_chars(ir.data() + at, ir.data() + ir.size(), index);
    if (error == std::errc() && *end == ':') states.emplace(index);
  }
  return states;
}

class RewritingPicture {
public:
  using State = automaton::State;

  RewritingPicture(const detail::Specification& specification, jit::Plan& plan,
                   std::set<State> named)
      : specification_(specification), plan_(plan), named_(std::move(named)) {}

  std::string draw(const PictureOptions& options) {
    std::vector<runtime::Symbol> symbols = options.symbols;
    for (std::uint32_t i = 0; options.symbols.empty() && i < symbol_count(); ++i) {
      const auto rules = plan_.book.rules_of(runtime::Symbol{i});
      if (!rules.empty() && !plan_.book[rules.front()].built_in) symbols.emplace_back(i);
    }
    std::set<State> drawn;
    bool is_whole = true;
    for (const runtime::Symbol symbol : symbols) {
      if (drawn.size() >= options.most_states) return caption(drawn.size(), false);
      symbol_ = symbol;
      hosts_.clear();
      picture_.add_entry(reach(plan_.automaton.initial(symbol), {}), plan_.info(symbol).name);
      for (; !waiting_.empty(); waiting_.pop_front()) {
        const State state = waiting_.front();
        if (drawn.size() < options.most_states || drawn.contains(state)) {
          drawn.insert(state);
          draw_state(state);
        } else {
          is_whole = false;
          picture_.add_state(node(state), "not drawn", name(state), {}, true);
        }
      }
    }
    return caption(drawn.size(), is_whole);
  }

private:
  std::uint32_t symbol_count() const { return specification_.rules.signature.symbol_count(); }
  std::string caption(std::size_t drawn, bool is_whole) const {
    return picture_.text((is_whole ? "" : "The first ") + show_count(drawn, "state"));
  }
  /// Each symbol's part has its own copy of the state without goals.
  std::string node(State state) const {
    return 'f' + std::to_string(symbol_.index()) + "_s" + std::to_string(state.index());
  }
  std::string name(State state) const {
    const State host = hosts_.at(state);
    if (!host) return "not compiled";
    return (host == state ? "s" : "within s") + std::to_string(host.index());
  }
  std::string position(automaton::Position at) const {
    return picture_position(plan_.book.positions(), at);
  }
  std::string announced(automaton::RuleId rule) const {
    return (plan_.book[rule].built_in ? "built-in" : 'R' + std::to_string(rule.index() + 1)) + "@ε";
  }

  std::string reach(State state, State source) {
    const State host = named_.contains(state) ? state : source ? hosts_.at(source) : State{};
    if (hosts_.try_emplace(state, host).second) waiting_.push_back(state);
    return node(state);
  }

  std::string describe(const automaton::Goal& goal) const {
    const automaton::Pattern& pattern = plan_.book[goal.rule].pattern;
    const automaton::PoolView view(plan_.book.signature(), plan_.book.pool());
    const automaton::ObligationSet& done = goal.blocker ? goal.met : goal.seen;
    std::vector<std::string> open;
    for (std::uint32_t i = done.next_missing(0); i < pattern.size();
         i = done.next_missing(pattern[i].end)) {
      open.push_back(picture_obligation(*specification_.syntax, view, pattern[i].term,
                                        position(pattern[i].position)));
    }
    return (open.empty() ? "∅" : picture_list(open)) + " ↪ " + announced(goal.rule) +
           (goal.blocker ? "  (waits for " + position(goal.blocker) + ')' : "");
  }

  void draw_state(State state) {
    const Action& move = plan_.automaton.move(state);
    const auto edge = [&](State target, const std::string& label) {
      picture_.add_edge(node(state), {reach(target, state), label});
    };
    std::string label;
    switch (move.kind) {
      case Action::Kind::inspect:
        label = position(move.position);
        draw_inspection(state, move);
        break;
      case Action::Kind::rewrite_inside:
        label = "rewrite " + position(move.position);
        draw_descent(state, move, move.watch == Action::unwatched ? "until settled" : "step");
        break;
      case Action::Kind::compare_standing:
      case Action::Kind::compare:
        label = move.kind == Action::Kind::compare ? "compare normal forms" : "compare";
        edge(move.next, "equal");
        edge(move.otherwise, "different");
        if (move.undecided) edge(move.undecided, "undecided");
        break;
      case Action::Kind::check:
        label = "conditions";
        picture_.add_hypertransition(node(state), "hold", {announced(move.rule)}, {});
        edge(move.otherwise, "fail");
        break;
      case Action::Kind::fire:
        label = "fire";
        picture_.add_hypertransition(node(state), "", {announced(move.rule)}, {});
        break;
      case Action::Kind::stuck:
        label = "stuck";
        break;
    }
    std::vector<std::string> goals;
    for (const automaton::Goal& goal : plan_.automaton.goals(state))
      goals.push_back(describe(goal));
    picture_.add_state(node(state), label, name(state), goals, !named_.contains(state));
  }

  void draw_inspection(State state, const Action& move) {
    std::map<State, std::vector<std::string>> symbols;
    for (const auto& [symbol, target] : move.settled) {
      symbols[target].push_back(plan_.info(symbol).name);
    }
    symbols[move.otherwise].emplace_back("other");
    for (const auto& [symbol, target] : move.thunk) {
      if (named_.contains(target)) symbols[target].push_back("pending " + plan_.info(symbol).name);
    }
    if (named_.contains(move.undecided)) {
      symbols[move.undecided].emplace_back("pending");
    } else if (const Action& then = plan_.automaton.move(move.undecided);
               !plan_.language.innermost && then.kind == Action::Kind::rewrite_inside &&
               then.next == state) {
      draw_descent(state, then, "pending");
    }
    for (const auto& [target, names] : symbols) {
      picture_.add_edge(node(state), {reach(target, state), picture_list(names)});
    }
  }

  /// The fresh goals of a pending subterm are the initial state of whatever symbol stands there.
  void draw_descent(State state, const Action& move, std::string_view label) {
    const std::string fresh = node(state) + "_fresh";
    picture_.add_note(fresh, "fresh goals");
    picture_.add_hypertransition(
        node(state), label, {},
        {{reach(move.next, state), "ε"}, {fresh, position(move.position), true}});
  }

  const detail::Specification& specification_;
  jit::Plan& plan_;
  std::set<State> named_;
  Picture picture_;
  runtime::Symbol symbol_;
  std::map<State, State> hosts_;  ///< For each state reached, the one whose code holds it.
  std::deque<State> waiting_;
};

}  // namespace

std::string draw_rewriting(const Engine& engine, const PictureOptions& options) {
  const std::set<automaton::State> named = states_in(detail::Access::ir(engine, false));
  std::string text;
  detail::Access::rewriter(engine).program()->with_plan([&](jit::Plan& plan) {
    text = RewritingPicture(detail::Access::specification(engine), plan, named).draw(options);
  });
  return text;
}

}  // namespace setjit::cli
