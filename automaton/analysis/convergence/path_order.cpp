#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "automaton/analysis/convergence/termination.hpp"

namespace setjit::automaton::convergence {
namespace {

class PathOrder {
public:
  PathOrder(const TermPool& pool, Effort& effort) : pool_(pool), effort_(effort) {}

  /// Extends the order so that `s` is above `t`, or leaves it as it was.
  bool place_above(TermId s, TermId t) {
    const Effort::Visit visit(effort_);
    if (s == t || pool_.is_variable(s)) return false;
    const auto left = pool_.arguments(s);
    const auto right = pool_.arguments(t);
    const auto reaches_t = [&](TermId part) { return part == t || place_above(part, t); };
    if (pool_.is_variable(t)) return std::ranges::any_of(left, reaches_t);
    if (occurs(t, s)) return true;

    const auto tops_all = [&] {
      return std::ranges::all_of(right, [&](TermId part) { return place_above(s, part); });
    };
    const Symbol f = pool_.symbol(s);
    const Symbol g = pool_.symbol(t);
    if (f != g && attempt([&] { return prefer(f, g) && tops_all(); })) return true;
    for (const bool backwards : {false, true}) {
      if (f == g && attempt([&] {
            return read(f, backwards) && falls(left, right, backwards) && tops_all();
          })) {
        return true;
      }
    }
    return std::ranges::any_of(left, reaches_t);
  }

private:
  bool occurs(TermId part, TermId term) {
    const Effort::Visit visit(effort_);
    return part == term ||
           std::ranges::any_of(pool_.arguments(term), [&](TermId t) { return occurs(part, t); });
  }

  /// Whether the first arguments that differ are in order. Some do differ.
  bool falls(std::span<const TermId> left, std::span<const TermId> right, bool backwards) {
    std::size_t i = backwards ? left.size() - 1 : 0;
    while (left[i] == right[i]) i = backwards ? i - 1 : i + 1;
    return place_above(left[i], right[i]);
  }

  template <class Try>
  bool attempt(Try succeeds) {
    const std::size_t preferences = preferred_.size();
    const std::size_t readings = readings_.size();
    if (succeeds()) return true;
    for (; preferred_.size() > preferences; preferred_.pop_back())
      below_[preferred_.back()].pop_back();
    readings_.resize(readings);
    return false;
  }

  bool prefer(Symbol higher, Symbol lower) {
    if (std::ranges::count(below_[higher], lower) != 0) return true;
    std::unordered_set<Symbol> seen{lower};
    for (std::vector<Symbol> open{lower}; !open.empty();) {
      const Effort::Visit visit(effort_);
      const Symbol symbol = open.back();
      open.pop_back();
      if (symbol == higher) return false;
      for (const Symbol next : below_[symbol]) {
        if (seen.insert(next).second) open.push_back(next);
      }
    }
    below_[higher].push_back(lower);
    preferred_.push_back(higher);
    return true;
  }

  /// Fixes the end from which a symbol's arguments are compared.
  bool read(Symbol symbol, bool backwards) {
    const auto known = std::ranges::find(readings_, symbol, &std::pair<Symbol, bool>::first);
    if (known != readings_.end()) return known->second == backwards;
    readings_.emplace_back(symbol, backwards);
    return true;
  }

  const TermPool& pool_;
  Effort& effort_;
  std::unordered_map<Symbol, std::vector<Symbol>> below_;
  std::vector<Symbol> preferred_;  ///< In which order `below_` has grown.
  std::vector<std::pair<Symbol, bool>> readings_;
};

}  // namespace

bool fall_in_path_order(const TermPool& pool, Rules rules, Effort& effort) {
  PathOrder order(pool, effort);
  return std::ranges::all_of(rules, [&](const Rule* rule) {
    return std::ranges::all_of(outcomes(*rule),
                               [&](TermId term) { return order.place_above(rule->lhs, term); });
  });
}

}  // namespace setjit::automaton::convergence
