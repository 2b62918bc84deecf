#include "support/naive_rewriter.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <vector>

namespace setjit::test {

namespace {

using automaton::Condition;
using automaton::Rule;

class GraphRewriter {
public:
  struct GaveUp {};

  GraphRewriter(const RuleSet& rules, TermPool& pool, std::uint64_t budget, Patterns patterns)
      : rules_(rules),
        pool_(pool),
        budget_(budget),
        is_lazy_(patterns == Patterns::see_stable_symbols) {}

  NaiveResult run(TermId term) {
    const TermId result = normalize(import(term));
    return {result, steps_};
  }

private:
  struct Node {
    automaton::Symbol symbol;  ///< None for an opaque constant.
    std::vector<Node*> arguments;
    Node* reduct = nullptr;  ///< Stands for this node once that has been rewritten.
    bool stable = false;     ///< No step will change its symbol.
    TermId normal_form;
  };
  /// The nodes of a rule's variables, and of its subterms that have been built.
  using Instances = std::map<TermId, Node*>;

  /// How a pattern fares against the nodes inspected so far.
  struct Fit {
    bool clash = false;
    std::set<Node**> awaited;  ///< Arguments yet to be inspected.
  };

  class Nesting {
  public:
    explicit Nesting(int& depth) : depth_(depth) {
      if (++depth_ > 1000) throw GaveUp{};
    }
    ~Nesting() { --depth_; }

  private:
    int& depth_;
  };

  static Node* current(Node* node) {
    while (node->reduct != nullptr) node = node->reduct;
    return node;
  }

  /// Conditions that fail take nodes and no steps.
  Node& make(automaton::Symbol symbol) {
    if (nodes_.size() > 50 * budget_) throw GaveUp{};
    return nodes_.emplace_back(Node{.symbol = symbol});
  }

  Node* import(TermId term) {
    const Nesting nesting(depth_);
    Node& node = make(pool_.symbol(term));
    if (!node.symbol) node.normal_form = term;
    for (const TermId argument : pool_.arguments(term)) node.arguments.push_back(import(argument));
    return &node;
  }

  Node* build(TermId pattern, Instances& instances) {
    if (instances.contains(pattern)) return instances[pattern];
    Node& node = make(rules_.pool.symbol(pattern));
    for (const TermId argument : rules_.pool.arguments(pattern)) {
      node.arguments.push_back(build(argument, instances));
    }
    return instances[pattern] = &node;
  }

  TermId normalize(Node* start) {
    const Nesting nesting(depth_);
    Node* node = stabilize(start);
    if (!node->normal_form) {
      std::vector<TermId> arguments;
      arguments.reserve(node->arguments.size());
      for (Node* argument : node->arguments) arguments.push_back(normalize(argument));
      node->normal_form = pool_.apply(node->symbol, arguments);
    }
    return node->normal_form;
  }

  Node* stabilize(Node* start) {
    const Nesting nesting(depth_);
    Node* node = current(start);
    while (!node->stable) node = advance(node);
    return node;
  }

  /// Up to a step at the root.
  Node* advance(Node* node) {
    node->reduct = step(node);
    node->stable = node->reduct == nullptr;
    if (node->reduct != nullptr && ++steps_ > budget_) throw GaveUp{};
    return current(node);
  }

  bool is_call(const Node* node) const {
    return !node->stable && std::ranges::any_of(rules_.rules, [&](const Rule& rule) {
      return rules_.pool.symbol(rule.lhs) == node->symbol;
    });
  }

  /// Gives up on terms that are large as trees.
  bool are_equal_as_they_stand(Node* left, Node* right) {
    const Nesting nesting(depth_);
    if (++compared_ > 200 * budget_) throw GaveUp{};
    left = current(left);
    right = current(right);
    return left == right ||
           (left->symbol == right->symbol &&
            (left->symbol || left->normal_form == right->normal_form) &&
            std::ranges::equal(left->arguments, right->arguments,
                               [&](Node* a, Node* b) { return are_equal_as_they_stand(a, b); }));
  }

  /// For a repeated variable. Once two terms are equal as they stand, no step may follow inside
  /// them.
  bool become_equal(Node* left, Node* right) {
    const Nesting nesting(depth_);
    while (!is_lazy_ && !are_equal_as_they_stand(left, right)) {
      left = current(left);
      right = current(right);
      if (is_call(left) || is_call(right)) {
        advance(is_call(left) ? left : right);
      } else if (left->symbol != right->symbol || !left->symbol) {
        return false;
      } else {
        return std::ranges::equal(left->arguments, right->arguments,
                                  [&](Node* a, Node* b) { return become_equal(a, b); });
      }
    }
    return !is_lazy_ || normalize(left) == normalize(right);
  }

  /// What a step at the root makes of `node`; null where there never will be one.
  Node* step(Node* node) {
    std::vector<const Rule*> live;
    for (const Rule& rule : rules_.rules) {
      if (rules_.pool.symbol(rule.lhs) != node->symbol) continue;
      const auto disagrees = [&](const Rule* other) {
        return naive_disagree(rules_, *other, rule);
      };
      if (rule.conditions.empty() && matches_as_built(rule.lhs, node) &&
          naive_is_linear(rules_.pool, rule.lhs) && std::ranges::none_of(live, disagrees)) {
        try_in_vain(live, node);
        return apply(rule, node);
      }
      live.push_back(&rule);
    }

    bool has_rewritten_inside = false;
    for (std::set<Node**> inspected;;) {
      std::erase_if(live, [&](const Rule* rule) { return fit(rule->lhs, node, inspected).clash; });
      if (live.empty()) return nullptr;
      if (fit(live.front()->lhs, node, inspected).awaited.empty()) {
        if (Node* reduct = apply(*live.front(), node)) {
          // A later rule may have come free while this one was still blocked.
          if (has_rewritten_inside) try_in_vain(live, node, 1);
          return reduct;
        }
        live.erase(live.begin());
        continue;
      }
      try_in_vain(live, node);
      std::map<Node**, std::size_t> demand;
      for (const Rule* rule : live) {
        for (Node** argument : fit(rule->lhs, node, inspected).awaited) ++demand[argument];
      }
      const auto needed = [&](const auto& entry) { return entry.second == live.size(); };
      const bool any_needed = std::ranges::any_of(demand, needed);
      const std::uint64_t steps_before = steps_;
      for (const auto& entry : demand) {
        if (any_needed && !needed(entry)) continue;
        stabilize(*entry.first);
        inspected.insert(entry.first);
      }
      if (steps_ == steps_before) continue;
      has_rewritten_inside = true;
      if (!any_needed) stabilize_along(live.front()->lhs, node);
    }
  }

  /// Any branch of a pattern may be followed to its end before steps in another show a clash.
  void stabilize_along(TermId pattern, const Node* node) {
    if (node->symbol != rules_.pool.symbol(pattern)) return;
    for (std::size_t i = 0; i < node->arguments.size(); ++i) {
      const TermId inner = rules_.pool.arguments(pattern)[i];
      if (!rules_.pool.is_variable(inner)) stabilize_along(inner, stabilize(node->arguments[i]));
    }
  }

  /// A rule that matches as the term stands, and waits for none, may have its conditions tried
  /// first.
  void try_in_vain(const std::vector<const Rule*>& live, Node* node, int passed_over = 0) {
    for (auto rule = live.begin() + passed_over; rule != live.end(); ++rule) {
      const auto disagrees = [&](const Rule* other) {
        return naive_disagree(rules_, *other, **rule);
      };
      if (std::none_of(live.begin(), rule, disagrees)) apply(**rule, node);
    }
  }

  /// Does not count on steps that a copy of an argument has taken elsewhere.
  bool matches_as_built(TermId pattern, const Node* node) const {
    if (rules_.pool.is_variable(pattern)) return true;
    if (node->reduct != nullptr || node->symbol != rules_.pool.symbol(pattern)) return false;
    return std::ranges::equal(
        rules_.pool.arguments(pattern), node->arguments, [&](TermId inner, Node* at) {
          return (rules_.pool.is_variable(inner) || !is_lazy_ || !is_call(at)) &&
                 matches_as_built(inner, at);
        });
  }

  Fit fit(TermId pattern, Node* node, const std::set<Node**>& inspected) const {
    Fit result{.clash = node->symbol != rules_.pool.symbol(pattern)};
    for (std::size_t i = 0; !result.clash && i < node->arguments.size(); ++i) {
      const TermId inner = rules_.pool.arguments(pattern)[i];
      if (rules_.pool.is_variable(inner)) continue;
      if (!inspected.contains(&node->arguments[i])) {
        result.awaited.insert(&node->arguments[i]);
        continue;
      }
      Fit below = fit(inner, current(node->arguments[i]), inspected);
      result.clash = below.clash;
      result.awaited.merge(below.awaited);
    }
    return result;
  }

  bool bind(TermId pattern, Node* node, Instances& instances) {
    if (rules_.pool.is_variable(pattern)) {
      const auto [earlier, is_first] = instances.emplace(pattern, node);
      return is_first || become_equal(earlier->second, node);
    }
    node = current(node);
    return node->symbol == rules_.pool.symbol(pattern) &&
           std::ranges::equal(rules_.pool.arguments(pattern), node->arguments,
                              [&](TermId inner, Node* at) { return bind(inner, at, instances); });
  }

  Node* apply(const Rule& rule, Node* node) {
    Instances instances;
    if (!bind(rule.lhs, node, instances)) return nullptr;
    for (const Condition& condition : rule.conditions) {
      Node* left = build(condition.left, instances);
      const TermId value = normalize(left);
      const bool holds = condition.kind == Condition::Kind::matches
                             ? bind(condition.right, left, instances)
                             : (value == normalize(build(condition.right, instances))) ==
                                   (condition.kind == Condition::Kind::equal);
      if (!holds) return nullptr;
    }
    return build(rule.rhs, instances);
  }

  const RuleSet& rules_;
  TermPool& pool_;
  std::uint64_t budget_;
  bool is_lazy_;
  std::uint64_t steps_ = 0;
  std::uint64_t compared_ = 0;
  int depth_ = 0;
  std::deque<Node> nodes_;
};

bool surely_holds(const RuleSet& rules, const Condition& condition, TermPool& pool,
                  Substitution& bound) {
  const auto value_of = [&](TermId side) {
    return naive_normal_form(rules, pool, naive_instance(rules, side, bound, pool));
  };
  const auto left = value_of(condition.left);
  if (!left) return false;
  if (condition.kind == Condition::Kind::matches) {
    return naive_match(rules, condition.right, pool, left->normal_form, bound);
  }
  const auto right = value_of(condition.right);
  return right &&
         (left->normal_form == right->normal_form) == (condition.kind == Condition::Kind::equal);
}

}  // namespace

std::optional<NaiveResult> naive_normal_form(const RuleSet& rules, TermPool& pool, TermId term,
                                             std::uint64_t budget, Patterns patterns) {
  try {
    return GraphRewriter(rules, pool, budget, patterns).run(term);
  } catch (const GraphRewriter::GaveUp&) {
    return std::nullopt;
  }
}

std::optional<NaiveRedex> naive_redex(const RuleSet& rules, TermPool& pool, TermId term) {
  for (const TermId subterm : pool.subterms(term)) {
    for (std::size_t index = 0; index < rules.rules.size(); ++index) {
      const Rule& rule = rules.rules[index];
      Substitution bound;
      if (naive_match(rules, rule.lhs, pool, subterm, bound) &&
          std::ranges::all_of(rule.conditions, [&](const Condition& condition) {
            return surely_holds(rules, condition, pool, bound);
          })) {
        return NaiveRedex{subterm, index + 1};
      }
    }
  }
  return std::nullopt;
}

}  // namespace setjit::test
