#include "mcrl2/translation/symbolic/call_graph.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "mcrl2/prelude/primitives.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/closures.hpp"

namespace setjit::mcrl2 {
namespace {

/// Whether a path from `start` has no end. `known` holds the answers so far.
template <class Successors>
bool leads_to_cycle(Symbol start, const Successors& successors,
                    std::unordered_map<Symbol, bool>& known) {
  // A symbol counts as true while it is on the path, and so stays true if a cycle is met.
  std::vector<std::pair<Symbol, std::vector<Symbol>>> path{{Symbol{}, {start}}};
  while (path.size() > 1 || !path.back().second.empty()) {
    std::vector<Symbol>& rest = path.back().second;
    if (rest.empty()) {
      known[path.back().first] = false;
      path.pop_back();
      continue;
    }
    const Symbol next = rest.back();
    rest.pop_back();
    const auto [entry, is_new] = known.try_emplace(next, true);
    if (!is_new && entry->second) return true;
    if (is_new) path.emplace_back(next, successors(next));
  }
  return false;
}

std::vector<TermId> rewritten_sides(const automaton::Rule& rule) {
  std::vector<TermId> terms{rule.rhs};
  for (const auto& [kind, left, right] : rule.conditions) terms.insert(terms.end(), {left, right});
  return terms;
}

}  // namespace

std::vector<std::size_t> CallGraph::rules_of(Symbol symbol) {
  std::vector<std::size_t> rules = library_.rules_of(symbol);
  if (library_.instance_of(symbol) != nullptr || library_.signature()[symbol].needs_rule_order)
    std::erase_if(rules, [&](std::size_t rule) { return library_.rules().rules[rule].built_in; });
  return rules;
}

std::vector<TermId> CallGraph::bodies(Symbol symbol) {
  std::vector<TermId> terms;
  library_.closures().add_bodies(symbol, terms);
  for (const std::size_t rule : rules_of(symbol)) {
    for (const TermId side : rewritten_sides(library_.rules().rules[rule])) terms.push_back(side);
  }
  return terms;
}

std::unordered_set<Symbol> CallGraph::reached(std::vector<TermId> terms) {
  std::unordered_set<Symbol> seen;
  while (!terms.empty()) {
    for (const TermId part : library_.pool().subterms(std::exchange(terms, {}))) {
      const Symbol called = library_.pool().symbol(part);
      if (!called || !seen.insert(called).second) continue;
      for (const TermId body : bodies(called)) terms.push_back(body);
    }
  }
  return seen;
}

bool CallGraph::may_recurse(Symbol symbol) {
  const auto callees = [&](Symbol caller) {
    const Instance* instance = library_.instance_of(caller);
    const bool applies = library_.signature()[caller].builtin == &primitives::apply ||
                         (instance != nullptr && library_.signature()[caller].internal);
    if (applies) return std::vector{caller};
    std::vector<Symbol> found;
    for (const TermId part : library_.pool().subterms(bodies(caller))) {
      if (const Symbol called = library_.pool().symbol(part)) found.push_back(called);
    }
    return found;
  };
  return leads_to_cycle(symbol, callees, recursing_);
}

/// Follows some unknown values through the calls. A term that depends on them is *tainted*. A call
/// is *paced* if something other than their size ends its repetition, and every cycle needs one.
class CallGraph::Magnitudes {
public:
  explicit Magnitudes(CallGraph& graph)
      : graph_(graph), library_(graph.library_), pool_(graph.library_.pool()) {}

  bool are_ignored(std::span<const TermId> tests, std::span<const TermId> variables) {
    spread(tests, {variables.begin(), variables.end()});
    while (!open_.empty()) read_rules(open_.extract(open_.begin()).value());
    std::unordered_map<Symbol, bool> known;
    const auto callees = [&](Symbol symbol) { return unpaced_[symbol]; };
    return std::ranges::none_of(
        places_, [&](const auto& entry) { return leads_to_cycle(entry.first, callees, known); });
  }

private:
  using Terms = std::unordered_set<TermId>;

  void taint(Symbol symbol, std::size_t place) {
    if (places_[symbol].insert(place).second) open_.insert(symbol);
  }

  void taint_body(Symbol function) {
    const Symbol body = attributes_of(library_.signature()[function]).body;
    if (!body || library_.signature()[body].name != application_name) return;
    for (std::size_t i = 0; i < library_.signature()[body].arity(); ++i) taint(body, i);
  }

  Terms spread(std::span<const TermId> roots, Terms tainted) {
    for (const TermId part : pool_.subterms(roots)) {
      const Symbol symbol = pool_.symbol(part);
      if (!symbol) continue;
      taint_body(symbol);
      for (std::size_t i = 0; i < pool_.arguments(part).size(); ++i) {
        if (!tainted.contains(pool_.arguments(part)[i])) continue;
        tainted.insert(part);
        taint(symbol, i);
      }
    }
    return tainted;
  }

  void read_rules(Symbol symbol) {
    if (library_.signature()[symbol].builtin == &primitives::apply) {
      for (std::uint32_t i = 0; i < library_.signature().symbol_count(); ++i) taint_body(Symbol{i});
    }
    unpaced_[symbol].clear();
    const std::set<std::size_t> places = places_[symbol];
    const std::vector<std::size_t> rules = graph_.rules_of(symbol);
    const bool counts = std::ranges::any_of(rules, [&](std::size_t rule) {
      return matches_number_outside(library_.rules().rules[rule].lhs, places);
    });
    for (const std::size_t rule : rules) read_rule(library_.rules().rules[rule], places, counts);
  }

  bool matches_number_outside(TermId lhs, const std::set<std::size_t>& places) const {
    for (std::size_t i = 0; i < pool_.arguments(lhs).size(); ++i) {
      const Symbol wanted = pool_.symbol(pool_.arguments(lhs)[i]);
      if (wanted && library_.signature()[wanted].literal && !places.contains(i)) return true;
    }
    return false;
  }

  /// `counts` says that a rule of this symbol stops at a number that is not tainted.
  void read_rule(const automaton::Rule& rule, const std::set<std::size_t>& places, bool counts) {
    Terms tainted;
    Terms fields;  // What the left-hand side finds inside its arguments.
    for (std::size_t i = 0; i < pool_.arguments(rule.lhs).size(); ++i) {
      const TermId pattern = pool_.arguments(rule.lhs)[i];
      for (const TermId part : pool_.subterms(pattern)) {
        if (places.contains(i) && pool_.is_variable(part)) tainted.insert(part);
        if (part != pattern) fields.insert(part);
      }
    }
    const std::vector<TermId> sides = rewritten_sides(rule);
    tainted = spread(sides, std::move(tainted));
    const std::vector<TermId> guarded = guarded_variables(sides, tainted);
    for (const TermId call : pool_.subterms(sides)) {
      if (!pool_.symbol(call) || !tainted.contains(call)) continue;
      const std::span<const TermId> arguments = pool_.arguments(call);
      const auto shrinks = [&](TermId part) { return fields.contains(part) || takes_apart(part); };
      const auto is_kept = [&](TermId part) {
        return pool_.is_variable(part) || !tainted.contains(part);
      };
      const auto changes = [&](TermId part) { return std::ranges::count(arguments, part) == 0; };
      const bool is_paced = std::ranges::any_of(arguments, shrinks) ||
                            (std::ranges::all_of(arguments, is_kept) &&
                             (counts || std::ranges::any_of(guarded, changes)));
      if (!is_paced) unpaced_[pool_.symbol(rule.lhs)].push_back(pool_.symbol(call));
    }
  }

  /// Those in the conditions, and in the first operands of `if` and `&&`, that are not tainted.
  std::vector<TermId> guarded_variables(std::span<const TermId> sides, const Terms& tainted) const {
    std::vector<TermId> guards(sides.begin() + 1, sides.end());
    for (const TermId part : pool_.subterms(sides)) {
      const Instance* instance = library_.instance_of(pool_.symbol(part));
      if (instance != nullptr && instance->operation->role == Operation::Role::lazy)
        guards.push_back(pool_.arguments(part).front());
    }
    std::erase_if(guards, [&](TermId guard) { return tainted.contains(guard); });
    std::vector<TermId> variables = pool_.subterms(guards);
    std::erase_if(variables, [&](TermId part) { return !pool_.is_variable(part); });
    return variables;
  }

  bool takes_apart(TermId term) const {
    const Symbol symbol = pool_.symbol(term);
    if (const Instance* instance = library_.instance_of(symbol)) {
      const Operation& operation = *instance->operation;
      return operation.name == "tail" || operation.name == "rtail" ||
             (operation.name == "-" && operation.is_generic());
    }
    const Function* function = library_.declarations().function_of(symbol);
    return function != nullptr && function->is_projection && !function->result.numeric();
  }

  CallGraph& graph_;
  Library& library_;
  const automaton::TermPool& pool_;
  std::map<Symbol, std::set<std::size_t>> places_;  ///< The tainted arguments.
  std::set<Symbol> open_;                           ///< Those whose rules have to be read again.
  std::unordered_map<Symbol, std::vector<Symbol>> unpaced_;
};

bool CallGraph::ignores_magnitude(std::span<const TermId> tests,
                                  std::span<const TermId> variables) {
  return Magnitudes(*this).are_ignored(tests, variables);
}

}  // namespace setjit::mcrl2
