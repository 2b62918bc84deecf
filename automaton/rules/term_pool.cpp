#include "automaton/rules/term_pool.hpp"

#include <algorithm>
#include <utility>

namespace setjit::automaton {

TermId TermPool::apply(Symbol symbol, std::span<const TermId> arguments) {
  return intern(Form::application, symbol.index(), arguments);
}

TermId TermPool::leaf(Form form, std::string_view text) {
  const auto [entry, added] = text_indices_.try_emplace(std::string(text), texts_.size());
  if (added) texts_.push_back(entry->first);
  return intern(form, entry->second, {});
}

struct TermPool::Wanted {
  const TermPool& pool;
  Form form;
  std::uint32_t head;
  std::span<const TermId> arguments;
  std::uint32_t hash;
};

bool TermPool::IsSame::operator()(const Entry& entry, const Wanted& wanted) const {
  if (entry.hash != wanted.hash) return false;
  const Node& node = wanted.pool.nodes_[entry.term.index()];
  return node.form == wanted.form && node.head == wanted.head &&
         std::ranges::equal(wanted.pool.arguments(entry.term), wanted.arguments);
}

TermId TermPool::intern(Form form, std::uint32_t head, std::span<const TermId> arguments) {
  std::size_t hash = runtime::hash_combine(static_cast<std::size_t>(form) << 32U, head);
  for (const TermId argument : arguments) hash = runtime::hash_combine(hash, argument.index());
  const Wanted wanted{*this, form, head, arguments, static_cast<std::uint32_t>(hash)};
  if (const auto known = entries_.find(wanted); known != entries_.end()) return known->term;

  const TermId term{nodes_.size()};
  const std::size_t first = arguments_.size();
  arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
  nodes_.push_back({form, head, static_cast<std::uint32_t>(arguments.size()), first});
  entries_.insert({term, wanted.hash});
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
