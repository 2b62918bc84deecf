#include <algorithm>
#include <map>
#include <set>

#include "inspect/pictures/automata.hpp"
#include "inspect/pictures/picture.hpp"
#include "inspect/printing/quantities.hpp"
#include "library/matcher_parts.hpp"

namespace setjit::inspect {
namespace {

using automaton::Announcement;
using automaton::Hypertransition;
using automaton::MatchAutomaton;
using automaton::State;

class MatchingPicture {
public:
  MatchingPicture(const detail::Specification& specification, MatchAutomaton& drawn)
      : specification_(specification), automaton_(drawn) {}

  std::string draw(std::size_t most_states) {
    picture_.add_entry("s0", "");
    std::size_t drawn = 0;
    for (; drawn < std::min(automaton_.size(), most_states); ++drawn) {
      draw_goals(State{drawn});
      draw_edges(State{drawn});
    }
    for (std::size_t i = drawn; i < automaton_.size(); ++i) {
      picture_.add_state(name(State{i}), "not drawn", name(State{i}), {}, true);
    }
    std::vector<std::string> rules;
    rules.reserve(mentioned_.size());
    for (const automaton::RuleId rule : mentioned_)
      rules.push_back(picture_rule(specification_, rule));
    picture_.add_legend(rules);
    return picture_.text((drawn < automaton_.size() ? "The first " : "") +
                         show_count(drawn, "state"));
  }

private:
  static std::string name(State state) { return 's' + std::to_string(state.index()); }
  std::string position(automaton::Position at) const {
    return picture_position(automaton_.positions(), at);
  }
  std::string announced(const Announcement& announcement) {
    mentioned_.insert(announcement.rule);
    return 'R' + std::to_string(announcement.rule.index() + 1) + '@' +
           position(announcement.position);
  }

  void draw_goals(State id) {
    const MatchAutomaton::Node& state = automaton_[id];
    const automaton::PoolView view(automaton_.signature(), specification_.rules.pool);
    std::vector<std::string> lines;
    for (const auto& [announcement, progress] : state.set->goals) {
      const automaton::Pattern& pattern = automaton_.pattern(announcement.rule);
      std::vector<std::string> open;
      for (const std::uint32_t i : progress->seen.open_in(pattern)) {
        const automaton::Position at =
            automaton_.positions().concatenate(announcement.position, pattern[i].position);
        open.push_back(
            picture_obligation(*specification_.syntax, view, pattern[i].term, position(at)));
      }
      lines.push_back(picture_list(open) + " ↪ " + announced(announcement));
      if (announcement.age != 0) lines.back() += "  (age " + std::to_string(announcement.age) + ')';
    }
    std::vector<std::string> fresh;
    fresh.reserve(state.set->fresh.size());
    for (const automaton::Position at : state.set->fresh) fresh.push_back(position(at));
    lines.push_back("fresh goals at " + picture_list(fresh));
    picture_.add_state(name(id), position(state.label), name(id), lines);
  }

  /// Symbols that do the same share an edge, and one that does nothing has none.
  void draw_edges(State state) {
    using Effect =
        std::pair<std::vector<Announcement>, std::vector<std::pair<State, automaton::Position>>>;
    std::map<Effect, std::vector<std::string>> symbols;
    for (std::uint32_t i = 0; i < automaton_.signature().symbol_count(); ++i) {
      const Hypertransition& transition = automaton_.transition(state, runtime::Symbol{i});
      Effect effect{transition.outputs, {}};
      for (const auto& target : transition.targets) {
        effect.second.emplace_back(target.state, target.shift);
      }
      if (effect == Effect{}) continue;
      symbols[effect].push_back(automaton_.signature()[runtime::Symbol{i}].name);
    }
    for (const auto& [effect, names] : symbols) {
      std::vector<std::string> outputs;
      outputs.reserve(effect.first.size());
      for (const Announcement& output : effect.first) outputs.push_back(announced(output));
      std::map<State, std::vector<std::string>> shifts;
      for (const auto& [target, shift] : effect.second) shifts[target].push_back(position(shift));
      std::vector<Picture::Target> targets;
      targets.reserve(shifts.size());
      for (const auto& [target, all] : shifts) targets.push_back({name(target), picture_list(all)});
      picture_.add_hypertransition(name(state), picture_list(names), outputs, targets);
    }
  }

  const detail::Specification& specification_;
  MatchAutomaton& automaton_;
  Picture picture_;
  std::set<automaton::RuleId> mentioned_;
};

}  // namespace

std::string draw_matching(const Trs& trs, Dependency dependency, const PictureOptions& options) {
  const detail::Specification& specification = detail::Access::specification(trs);
  const automaton::RuleSet& rules = specification.rules;
  const std::vector<runtime::Symbol> heads = symbols_with_rules(rules, options.symbols);
  std::vector<automaton::RuleId> chosen = automaton::numbered_rules(rules);
  std::erase_if(chosen, [&](automaton::RuleId rule) {
    const runtime::Symbol head = rules.pool.symbol(rules.rules[rule.index()].lhs);
    return !heads.empty() && std::ranges::count(heads, head) == 0;
  });
  MatchAutomaton drawn(rules, chosen, detail::as_relation(dependency));
  return MatchingPicture(specification, drawn).draw(options.most_states);
}

}  // namespace setjit::inspect
