#include "automaton/rules/term_pool.hpp"

#include <algorithm>
#include <utility>

#include <tsl/robin_set.h>

namespace setjit::automaton {

TermId TermPool::apply(Symbol symbol, std::span<const TermId> arguments) {
  return intern(Form::application, symbol.index(), arguments);
}

TermId TermPool::leaf(Form form, std::string_view text) {
  const auto [entry, added] = text_indices_.try_emplace(std::string(text), texts_.size());
  if (added) texts_.push_back(entry->first);
  return intern(form, entry->second, {});
}

TermId& TermPool::slot(Form form, std::uint32_t head, std::span<const TermId> arguments) {
  std::size_t hash = runtime::hash_combine(static_cast<std::size_t>(form) << 32U, head);
  for (const TermId argument : arguments) hash = runtime::hash_combine(hash, argument.index());
  for (;; ++hash) {
    TermId& candidate = slots_[hash & (slots_.size() - 1)];
    if (!candidate) return candidate;
    const Node& node = nodes_[candidate.index()];
    if (node.form == form && node.head == head &&
        std::ranges::equal(this->arguments(candidate), arguments)) {
      return candidate;
    }
  }
}

TermId TermPool::intern(Form form, std::uint32_t head, std::span<const TermId> arguments) {
  if (2 * nodes_.size() >= slots_.size()) {
    slots_.assign(std::max<std::size_t>(32, 2 * slots_.size()), TermId{});
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      slot(nodes_[i].form, nodes_[i].head, this->arguments(TermId{i})) = TermId{i};
    }
  }
  TermId& term = slot(form, head, arguments);
  if (!term) {
    const std::size_t first = arguments_.size();
    arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
    nodes_.push_back({form, head, static_cast<std::uint32_t>(arguments.size()), first});
    term = TermId{nodes_.size() - 1};
  }
  return term;
}

std::vector<TermId> TermPool::subterms(std::span<const TermId> roots, const Enters& enters) const {
  std::vector<TermId> found;
  tsl::robin_set<TermId> seen;
  std::vector<std::pair<TermId, std::uint32_t>> path;
  for (const TermId root : roots) {
    if (seen.insert(root).second) path.emplace_back(root, 0);
    while (!path.empty()) {
      auto& [term, next] = path.back();
      if (next == arguments(term).size()) {
        found.push_back(term);
        path.pop_back();
        continue;
      }
      const bool is_entered = !enters || enters(term, next);
      const TermId argument = arguments(term)[next++];
      if (is_entered && seen.insert(argument).second) path.emplace_back(argument, 0);
    }
  }
  return found;
}

TermId TermPool::copy(const TermPool& source, TermId term,
                      std::unordered_map<TermId, TermId>& replaced) {
  std::vector<TermId> copies;
  const auto is_new = [&](TermId parent, std::uint32_t) { return !replaced.contains(parent); };
  for (const TermId subterm : source.subterms({&term, 1}, is_new)) {
    if (replaced.contains(subterm)) continue;
    if (source.kind(subterm) != TermKind::application) {
      replaced[subterm] = leaf(source.form(subterm), source.text(subterm));
      continue;
    }
    copies.clear();
    for (const TermId argument : source.arguments(subterm)) copies.push_back(replaced[argument]);
    replaced[subterm] = intern(source.form(subterm), source.nodes_[subterm.index()].head, copies);
  }
  return replaced[term];
}

PoolView::Head PoolView::head(Handle term) const {
  const TermId id{term};
  const Symbol symbol = pool_.symbol(id);
  if (!symbol) return {pool_.kind(id), symbol, 0, pool_.text(id)};
  const runtime::SymbolInfo& info = signature_[symbol];
  return {info.literal ? TermKind::literal : TermKind::application, symbol, info.arity(),
          info.name};
}

}  // namespace setjit::automaton
