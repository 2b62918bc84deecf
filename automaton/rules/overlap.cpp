// Unification by union-find over both rules' shared subterms, with one occurs check at the end.

#include "automaton/rules/overlap.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

namespace setjit::automaton {
namespace {

class Unifier {
public:
  explicit Unifier(const TermPool& pool) : pool_(pool) {}

  /// Makes a term of the first rule equal to one of the second. Without `may_bind`, only finds out
  /// whether they are.
  bool equate(TermId first, TermId second, bool may_bind) {
    for (std::vector<std::pair<Key, Key>> pairs{{key(first, 0), key(second, 1)}}; !pairs.empty();) {
      Key a = find(pairs.back().first);
      Key b = find(pairs.back().second);
      pairs.pop_back();
      if (a == b) continue;
      if (pool_.is_variable(term(b))) std::swap(a, b);
      if (pool_.is_variable(term(a)) ? !may_bind : pool_.symbol(term(a)) != pool_.symbol(term(b))) {
        return false;
      }
      parents_[a] = b;
      for (std::size_t i = 0; i < pool_.arguments(term(a)).size(); ++i) {
        pairs.emplace_back(argument(a, i), argument(b, i));
      }
    }
    return true;
  }

  bool is_finite(TermId first) {
    std::unordered_map<Key, bool> finished;
    std::vector<std::pair<Key, std::size_t>> path{{find(key(first, 0)), 0}};
    for (finished[path.back().first] = false; !path.empty();) {
      const auto [node, next] = path.back();
      if (next == pool_.arguments(term(node)).size()) {
        finished[node] = true;
        path.pop_back();
        continue;
      }
      ++path.back().second;
      const auto [entry, added] = finished.try_emplace(find(argument(node, next)), false);
      if (added) path.emplace_back(entry->first, 0);
      if (!added && !entry->second) return false;
    }
    return true;
  }

private:
  using Key = std::uint64_t;  ///< A term, and which of the two rules it is in.

  static Key key(TermId term, Key side) { return Key{term.index()} << 1U | side; }
  static TermId term(Key key) { return TermId{key >> 1U}; }
  Key argument(Key of, std::size_t index) const {
    return key(pool_.arguments(term(of))[index], of & 1U);
  }

  Key find(Key node) {
    Key top = node;
    while (parents_.contains(top)) top = parents_[top];
    while (node != top) node = std::exchange(parents_[node], top);
    return top;
  }

  const TermPool& pool_;
  std::unordered_map<Key, Key> parents_;
};

/// Most pairs clash near the root, which takes no memory to see.
bool clash_within(const TermPool& pool, TermId first, TermId second, unsigned depth) {
  if (first == second || pool.is_variable(first) || pool.is_variable(second)) return false;
  if (pool.symbol(first) != pool.symbol(second)) return true;
  return depth > 0 && !std::ranges::equal(
                          pool.arguments(first), pool.arguments(second),
                          [&](TermId a, TermId b) { return !clash_within(pool, a, b, depth - 1); });
}

}  // namespace

Overlap overlap(const TermPool& pool, const Rule& first, const Rule& second) {
  if (clash_within(pool, first.lhs, second.lhs, 12)) return Overlap::none;
  Unifier unifier(pool);
  if (!unifier.equate(first.lhs, second.lhs, true) || !unifier.is_finite(first.lhs)) {
    return Overlap::none;
  }
  return unifier.equate(first.rhs, second.rhs, false) ? Overlap::agree : Overlap::disagree;
}

}  // namespace setjit::automaton
