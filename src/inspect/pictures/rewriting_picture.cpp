// The automaton that native code follows, with a part for each symbol.
//
// A state that has no block in the IR is of one of two kinds. It may be folded into the code of
// another, as a chain of states that reads an exponent is; it is then drawn dashed. Or it is never
// entered, as after a thunk in an argument that the caller has forced; it is then not drawn.

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <set>

#include "inspect/pictures/automata.hpp"
#include "inspect/pictures/picture.hpp"
#include "inspect/printing/quantities.hpp"
#include "library/rewriter.hpp"

namespace setjit::inspect {
namespace {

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
  using Action = automaton::Action;
  using State = automaton::State;

  RewritingPicture(const detail::Specification& specification, automaton::AnalysedRules& rules,
                   std::set<State> named)
      : specification_(specification),
        book_(rules.book),
        automaton_(rules.automaton),
        named_(std::move(named)) {}

  std::string draw(const PictureOptions& options) {
    std::set<State> drawn;
    bool is_whole = true;
    for (const runtime::Symbol symbol :
         options.symbols.empty() ? users_symbols()
                                 : symbols_with_rules(specification_.rules, options.symbols)) {
      if (drawn.size() >= options.most_states) return caption(drawn.size(), false);
      picture_.add_entry(reach({symbol, automaton_.initial(symbol)}, {}),
                         book_.signature()[symbol].name);
      for (; !waiting_.empty(); waiting_.pop_front()) {
        const Node node = waiting_.front();
        if (drawn.size() < options.most_states || drawn.contains(node.state)) {
          drawn.insert(node.state);
          draw_state(node);
        } else {
          is_whole = false;
          picture_.add_state(id(node), "not drawn", name(node), {}, true);
        }
      }
    }
    return caption(drawn.size(), is_whole);
  }

private:
  /// Each symbol's part has its own copy of the state without goals.
  struct Node {
    runtime::Symbol symbol;
    State state;

    friend auto operator<=>(const Node&, const Node&) = default;
  };

  std::vector<runtime::Symbol> users_symbols() const {
    std::vector<runtime::Symbol> symbols;
    for (std::uint32_t i = 0; i < specification_.rules.signature.symbol_count(); ++i) {
      const auto rules = book_.rules_of(runtime::Symbol{i});
      if (!rules.empty() && !book_[rules.front()].built_in) symbols.emplace_back(i);
    }
    return symbols;
  }
  std::string caption(std::size_t drawn, bool is_whole) const {
    return picture_.text((is_whole ? "" : "The first ") + show_count(drawn, "state"));
  }
  static std::string id(Node node) {
    return 'f' + std::to_string(node.symbol.index()) + "_s" + std::to_string(node.state.index());
  }
  std::string name(Node node) const {
    const State host = hosts_.at(node);
    if (!host) return "not compiled";
    return (host == node.state ? "s" : "within s") + std::to_string(host.index());
  }
  std::string position(automaton::Position at) const {
    return picture_position(book_.positions(), at);
  }
  std::string announced(const automaton::Announcement& announcement) const {
    const automaton::RuleId rule = announcement.rule;
    return (book_[rule].built_in ? "built-in" : 'R' + std::to_string(rule.index() + 1)) + '@' +
           position(announcement.position);
  }

  std::string reach(Node node, Node source) {
    const State host = named_.contains(node.state) ? node.state
                       : source.state              ? hosts_.at(source)
                                                   : State{};
    if (hosts_.try_emplace(node, host).second) waiting_.push_back(node);
    return id(node);
  }
  Picture::Target target(Node source, const automaton::Hypertransition::Target& to) {
    const bool is_inner = to.shift != automaton::root_position;
    return {reach({is_inner ? to.root : source.symbol, to.state}, source), position(to.shift),
            is_inner};
  }

  std::vector<std::string> describe(State state) const {
    const automaton::PoolView view(book_.signature(), book_.pool());
    std::vector<std::string> lines;
    for (const automaton::Goal& goal : automaton_[state].goals) {
      const automaton::Pattern& pattern = book_[goal.rule()].pattern;
      const auto place = [&](automaton::Position within) {
        return position(book_.positions().concatenate(goal.announcement.position, within));
      };
      std::vector<std::string> open;
      for (const std::uint32_t i : (goal->blocker ? goal->met : goal->seen).open_in(pattern)) {
        open.push_back(picture_obligation(*specification_.syntax, view, pattern[i].term,
                                          place(pattern[i].position)));
      }
      lines.push_back((open.empty() ? "∅" : picture_list(open)) + " ↪ " +
                      announced(goal.announcement) +
                      (goal->blocker ? "  (waits for " + place(goal->blocker) + ')' : ""));
    }
    std::vector<std::string> read;
    for (const auto& [at, head] : automaton_[state].lookahead)
      read.push_back(name_of(head) + '@' + position(at));
    if (!read.empty()) lines.push_back("has read " + picture_list(read));
    return lines;
  }
  std::string name_of(automaton::Head head) const {
    if (!head.symbol) return head.is_thunk ? "thunk" : "other";
    return (head.is_thunk ? "thunk " : "") + book_.signature()[head.symbol].name;
  }

  void draw_state(Node node) {
    const Action& action = automaton_.action(node.state);
    std::vector<std::string> lines = describe(node.state);
    if (action.rule.index() < specification_.rules.rules.size()) {
      lines.insert(lines.begin(), picture_rule(specification_, action.rule));
    }
    picture_.add_state(id(node), draw_edges(node, action), name(node), lines,
                       !named_.contains(node.state));
  }

  /// Returns the state's label.
  std::string draw_edges(Node node, const Action& action) {
    const auto edge = [&](State state, const std::string& label) {
      picture_.add_edge(id(node), {reach({node.symbol, state}, node), label});
    };
    switch (action.kind) {
      case Action::Kind::inspect:
        draw_inspection(node, action);
        return position(action.position);
      case Action::Kind::rewrite_inside:
        draw_descent(node, action,
                     action.visible_depth == Action::no_step_visible ? "force" : "step");
        if (action.if_inner_is_stuck) edge(action.if_inner_is_stuck, "stuck");
        return "rewrite " + position(action.position);
      case Action::Kind::compare_standing:
      case Action::Kind::compare:
        edge(action.next, "equal");
        edge(action.otherwise, "different");
        if (action.undecided)
          edge(action.undecided,
               action.rival ? "rewrite " + position(action.rival->blocker) : "undecided");
        return action.kind == Action::Kind::compare ? "compare normal forms" : "compare";
      case Action::Kind::check:
        for (const automaton::Check& check : action.checks) {
          picture_.add_hypertransition(id(node), "hold",
                                       {announced({automaton::root_position, check.rule})}, {});
        }
        edge(action.otherwise, "fail");
        return "conditions";
      case Action::Kind::fire:
        return "fire";
      case Action::Kind::stuck:
        break;
    }
    return "stuck";
  }

  /// Symbols with the same hypertransition share an arrow.
  void draw_inspection(Node node, const Action& action) {
    std::map<automaton::Hypertransition, std::vector<std::string>> symbols;
    const auto add = [&](const automaton::Edge& edge, bool is_thunk) {
      if (is_thunk && !named_.contains(edge.outer())) return;
      symbols[edge.transition].push_back(name_of({edge.symbol, is_thunk}));
    };
    for (const automaton::Edge& edge : action.stable) add(action.after({edge.symbol}), false);
    add(action.after({}), false);
    for (const automaton::Edge& edge : action.thunks) add(action.after({edge.symbol, true}), true);
    add(action.after({.is_thunk = true}), true);
    if (const State blocked = action.other_thunk.outer();
        !named_.contains(blocked) && !book_.order().rewrites_arguments_first()) {
      const Action& then = automaton_.action(blocked);
      if (then.kind == Action::Kind::rewrite_inside && then.next == node.state) {
        draw_descent(node, then, "thunk");
      }
    }
    for (const auto& [transition, names] : symbols) {
      std::vector<Picture::Target> targets;
      std::vector<std::string> outputs;
      targets.reserve(transition.targets.size());
      outputs.reserve(transition.outputs.size());
      for (const auto& to : transition.targets) targets.push_back(target(node, to));
      for (const auto& output : transition.outputs) outputs.push_back(announced(output));
      picture_.add_transition(id(node), picture_list(names), outputs, targets);
    }
  }

  /// A thunk that no goal has read starts in the initial state of whatever symbol it has.
  void draw_descent(Node node, const Action& action, std::string_view label) {
    const std::string fresh = id(node) + "_fresh";
    if (!action.inner.state) picture_.add_note(fresh, "fresh goals");
    picture_.add_hypertransition(
        id(node), label, {},
        {target(node, {action.next, automaton::root_position}),
         action.inner.state ? target(node, action.inner)
                            : Picture::Target{fresh, position(action.position), true}});
  }

  const detail::Specification& specification_;
  automaton::RuleBook& book_;
  automaton::RewriteAutomaton& automaton_;
  std::set<State> named_;
  Picture picture_;
  std::map<Node, State> hosts_;  ///< For each node reached, the state whose code holds it.
  std::deque<Node> waiting_;
};

}  // namespace

std::string draw_rewriting(const Engine& engine, const PictureOptions& options) {
  const std::set<automaton::State> named = states_in(detail::Access::ir(engine, false));
  jit::Program& program = *detail::Access::rewriter(engine).program();
  std::string text;
  program.with_rules([&](automaton::AnalysedRules& rules) {
    text = RewritingPicture(detail::Access::specification(engine), rules, named).draw(options);
  });
  return text;
}

}  // namespace setjit::inspect
