#include "automaton/construction/match_automaton.hpp"

#include <algorithm>
#include <utility>

#include <tsl/robin_set.h>

namespace setjit::automaton {
namespace {

/// An automaton gets this large only where nearly every symbol of a term leads to a new state, and
/// then the old states are of no use.
constexpr std::size_t most_bytes_kept = std::size_t{128} << 20U;
/// With no more edges than this, a state indexes its goals anew for each, which saves memory.
constexpr std::size_t few_match_edges = 16;

}  // namespace

MatchAutomaton::MatchAutomaton(const RuleSet& rules, std::span<const RuleId> chosen,
                               Relation relation, bool builtins)
    : patterns_(rules, chosen), builtins_(builtins) {
  start(relation);
}

void MatchAutomaton::start(Relation relation) {
  builder_ = std::make_unique<SetAutomaton>(patterns_, relation);
  nodes_.clear();
  edges_.clear();
  edge_bytes_ = 0;
  builder_->intern(GoalSet{.fresh = {root_position}});
  add_nodes();
}

bool MatchAutomaton::has_outgrown(std::size_t most_bytes) const {
  return bytes() > std::max(std::min(most_bytes / 2, most_bytes_kept), 2 * bytes_after_flush_);
}

void MatchAutomaton::flush(std::span<State> kept) {
  const std::unique_ptr<SetAutomaton> old = std::move(builder_);
  ++generation_;
  start(old->relation());
  tsl::robin_map<State, State> renamed;
  for (State& state : kept) {
    if (!renamed.contains(state)) {
      GoalSet set = (*old)[state];
      for (Goal& goal : set.goals) goal.progress = builder_->intern(*goal.progress);
      renamed[state] = builder_->intern(std::move(set));
    }
    state = renamed[state];
  }
  add_nodes();
  bytes_after_flush_ = bytes();
}

const MatchAutomaton::Transition& MatchAutomaton::transition(State state, Symbol symbol) {
  Node& source = nodes_[state.index()];
  if (symbol) {
    const auto edge = source.edges.find(symbol);
    if (edge != source.edges.end() && edge->second != nullptr) return *edge->second;
    if (edge != source.edges.end() || starts_goals(symbol)) {
      return *(source.edges[symbol] = &build(source, symbol));
    }
  }
  const std::uint32_t arity = symbol ? signature()[symbol].arity() : 0;
  const auto edge = source.default_edges.find(arity);
  if (edge != source.default_edges.end()) return *edge->second;
  return *(source.default_edges[arity] = &build(source, symbol));
}

bool MatchAutomaton::explore(std::size_t most_edges) {
  for (std::size_t state = 0; state < size(); ++state) {
    for (std::uint32_t symbol = 0; symbol < signature().symbol_count(); ++symbol) {
      if (edge_count() >= most_edges) return false;
      transition(State{state}, Symbol{symbol});
    }
  }
  return true;
}

const MatchAutomaton::Transition& MatchAutomaton::build(const Node& source, Symbol symbol) {
  Transition edge;
  edge.arity = symbol ? signature()[symbol].arity() : 0;
  GoalSet derivative = derive(source, symbol, edge);
  std::ranges::sort(edge.outputs, {}, [&](const Announcement& output) {
    return std::pair(positions().depth(output.position), output);
  });

  tsl::robin_map<Position, std::uint32_t> slot_of;
  for (const Position position : derivative.fresh) slot_of.emplace(position, slot_of.size());
  edge.targets = builder_->targets(std::move(derivative), [&](const GoalSet& dependent) {
    std::vector<std::uint32_t>& slots = edge.slots.emplace_back();
    for (const Position position : dependent.fresh) slots.push_back(slot_of[position]);
  });
  add_nodes();
  edge_bytes_ += 2 * sizeof edge + edge.outputs.size() * sizeof(Announcement) +
                 edge.targets.size() * 2 * sizeof(decltype(edge.slots)::value_type) +
                 slot_of.size() * sizeof(std::uint32_t);
  return edges_.emplace_back(std::move(edge));
}

GoalSet MatchAutomaton::derive(const Node& source, Symbol symbol, Transition& edge) {
  GoalSet derivative{
      .goals = source.derivatives
                   ? source.derivatives->by({symbol})
                   : Derivatives(*builder_, source.set->goals, source.label).by({symbol}),
      .fresh = source.set->fresh};
  std::vector<Position> arguments(edge.arity);
  for (std::uint32_t i = 0; i < edge.arity; ++i) arguments[i] = positions().child(source.label, i);
  const auto place = derivative.fresh.erase(derivative.fresh.begin() + source.label_slot);
  derivative.fresh.insert(place, arguments.begin(), arguments.end());

  if (symbol) {
    const std::vector<Goal> started = builder_->fresh_goals(symbol, source.label);
    derivative.goals.insert(derivative.goals.end(), started.begin(), started.end());
    if (announces_builtin(symbol)) edge.outputs.push_back({source.label});
  }
  std::erase_if(derivative.goals, [&](const Goal& goal) {
    if (builder_->is_complete(goal)) edge.outputs.push_back(goal.announcement);
    return builder_->is_complete(goal);
  });
  if (builder_->relation() == Relation::outermost_preserving) {
    for (Goal& goal : derivative.goals) ++goal.announcement.age;
  }
  return derivative;
}

/// The paper's L(s).
Position MatchAutomaton::choose_label(const GoalSet& set) const {
  tsl::robin_set<Position> offered;
  for (const Goal& goal : set.goals) {
    if (goal.announcement.position != root_position) break;
    const Pattern& own = pattern(goal.rule());
    for (const std::uint32_t open : goal->seen.open_in(own)) offered.insert(own[open].position);
  }
  if (offered.empty()) return root_position;
  const auto is_offered = [&](Position position) { return offered.contains(position); };
  return builder_->relation() == Relation::direct
             ? *std::find_if(set.fresh.rbegin(), set.fresh.rend(), is_offered)
             : *std::ranges::find_if(set.fresh, is_offered);
}

/// Gives each new state its label, and a place for the edges that its goals call for.
void MatchAutomaton::add_nodes() {
  while (nodes_.size() < builder_->size()) {
    const GoalSet& set = (*builder_)[State{nodes_.size()}];
    Node node{.set = &set, .label = choose_label(set)};
    node.label_slot = std::ranges::find(set.fresh, node.label) - set.fresh.begin();
    Derivatives derivatives(*builder_, set.goals, node.label);
    for (const auto& [symbol, goals] : derivatives.wanted()) node.edges[symbol] = nullptr;
    edge_bytes_ += node.edges.bucket_count() * 3 * sizeof(void*);
    if (node.edges.size() > few_match_edges) {
      edge_bytes_ += (2 * set.goals.size() + 12 * node.edges.size()) * sizeof(void*);
      node.derivatives = std::make_unique<const Derivatives>(std::move(derivatives));
    }
    nodes_.push_back(std::move(node));
  }
}

}  // namespace setjit::automaton
