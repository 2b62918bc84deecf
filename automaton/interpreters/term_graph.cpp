#include "automaton/interpreters/term_graph.hpp"

#include <unordered_map>
#include <utility>

namespace setjit::automaton::interpreters {

TermGraph::Node* TermGraph::resolve(Node* node) {
  Node* last = node;
  while (last->result != nullptr) last = last->result;
  while (node != last) node = std::exchange(node->result, last);
  return last;
}

TermGraph::Node* TermGraph::add(Node node) {
  bytes_ += sizeof node + (2 + node.arguments.size()) * sizeof(Word);
  node.serial = nodes_.size();
  return &nodes_.emplace_back(std::move(node));
}

TermGraph::Node* TermGraph::apply(Symbol symbol, std::vector<Node*> arguments) {
  Node* const node = add({.symbol = symbol, .arguments = std::move(arguments), .is_thunk = true});
  if (!book_.is_defined(symbol)) force(node);
  return node;
}

TermGraph::Node* TermGraph::leaf(Word term) {
  if (runtime::has_node(term)) kept_.push_back(term);
  return add({.symbol = terms_.symbol(term), .leaf = term});
}

void TermGraph::force(Node* node) {
  node->is_thunk = false;
  if (!node->arguments.empty()) return;
  const bool is_numeral = book_.signature()[node->symbol].numeral;
  node->leaf = is_numeral ? terms_.apply(node->symbol, {}) : runtime::constant(node->symbol);
}

TermGraph::Node* TermGraph::copy_in(Word term) {
  kept_.push_back(term);
  std::unordered_map<Word, Node*> copies;
  for (std::vector<std::pair<Word, std::vector<Node*>>> path{{term, {}}};;) {
    if (budget_.tick()) budget_.check(2 * bytes_ + path.size() * sizeof path[0]);
    auto& [word, arguments] = path.back();
    const Symbol symbol = terms_.symbol(word);
    Node*& copy = copies[word];
    if (copy == nullptr && arguments.size() < terms_.arity(symbol)) {
      const Word argument = Terms::argument(word, static_cast<std::uint32_t>(arguments.size()));
      path.emplace_back(argument, std::vector<Node*>());
      continue;
    }
    if (copy == nullptr) {
      copy = symbol ? apply(symbol, std::move(arguments)) : leaf(word);
      if (copy->is_thunk && terms_.is_normal(word)) force(copy);
    }
    path.pop_back();
    if (path.empty()) return copy;
    path.back().second.push_back(copy);
  }
}

/// A variable that a condition has bound is a call of a hidden symbol. It shows as what it selects.
TermGraph::Node* TermGraph::shown(Node* node) const {
  for (Path selections;;) {
    node = resolve(node);
    if (node->symbol && node->symbol.index() >= terms_.signature().symbol_count()) {
      const TermId selected = book_[book_.rules_of(node->symbol).front()].rhs;
      const Path path = book_.positions().path(*book_.position_of(selected));
      selections.insert(selections.end(), path.rbegin(), path.rend());
    }
    if (selections.empty()) return node;
    node = node->arguments[selections.back()];
    selections.pop_back();
  }
}

Word TermGraph::intern(Node* root) {
  const std::uint64_t walk = ++walks_;
  std::vector<Word> arguments;
  for (std::vector<std::pair<Node*, std::size_t>> path{{shown(root), 0}};;) {
    auto& [node, next] = path.back();
    if (node->walk != walk) {
      if (next < node->arguments.size()) {
        Node* const argument = shown(node->arguments[next++]);
        path.emplace_back(argument, 0);
        continue;
      }
      const std::span<const Word> own = std::span(arguments).last(next);
      node->image = node->leaf != 0 ? node->leaf : terms_.apply(node->symbol, own);
      node->walk = walk;
      arguments.resize(arguments.size() - next);
    }
    arguments.push_back(node->image);
    path.pop_back();
    if (path.empty()) return arguments.back();
  }
}

std::optional<Path> TermGraph::find(Node* root, const Node* wanted) {
  const std::uint64_t walk = ++walks_;
  std::vector<Node*> nodes{shown(root)};
  for (Path path{0}; !nodes.empty();) {
    Node* const node = nodes.back();
    if (node == wanted) return Path(path.begin(), path.end() - 1);
    if (node->walk != walk && !node->is_normal && path.back() < node->arguments.size()) {
      nodes.push_back(shown(node->arguments[path.back()]));
      path.push_back(0);
      continue;
    }
    node->walk = walk;
    nodes.pop_back();
    path.pop_back();
    if (!path.empty()) ++path.back();
  }
  return std::nullopt;
}

void TermGraph::poll(std::size_t more) {
  if (terms_.table().wants_collection()) {
    terms_.collect(kept_);
    budget_.count_collection();
  }
  budget_.check(terms_.table().bytes() + bytes_ + more);
}

}  // namespace setjit::automaton::interpreters
