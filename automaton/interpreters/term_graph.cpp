#include "automaton/interpreters/term_graph.hpp"

#include <algorithm>
#include <utility>

#include <tsl/robin_map.h>

namespace setjit::automaton::interpreters {

using runtime::node_of;

Word TermGraph::serial_number(Word term) {
  if (!runtime::has_node(term) || node_of(term)->interned != 0) return 0;
  return reinterpret_cast<const Word*>(node_of(term))[-1];
}

std::size_t TermGraph::arity(Word term) {
  if (runtime::exponent_of(term) != 0) return 1;
  return runtime::has_node(term) && node_of(term)->holds_terms() ? node_of(term)->size : 0;
}

/// The word before a node is its serial number.
Word TermGraph::allocate(std::uint32_t head, std::span<const Word> fields) {
  const std::size_t bytes = (1 + runtime::node_words(fields.size())) * sizeof(Word);
  auto* const words = static_cast<Word*>(nodes_.allocate(bytes, alignof(Word)));
  words[0] = bytes_ += bytes;
  words[1] = runtime::header(head, fields.size());
  std::ranges::copy(fields, words + 2);
  return reinterpret_cast<Word>(words + 1);
}

Word TermGraph::apply(Symbol symbol, std::span<const Word> arguments) {
  if (book_.is_defined(symbol)) return allocate(symbol.index(), arguments) | runtime::thunk_tag;
  if (book_.signature()[symbol].literal) return terms_.apply(symbol, {});
  if (arguments.empty()) return runtime::constant(symbol);
  const Word power = terms_.iterated().power_of(symbol);
  if (power == 0) return allocate(symbol.index(), arguments);
  return runtime::with_power_of(
      runtime::has_room_for(arguments[0], power)
          ? arguments[0]
          : allocate(runtime::indirection, arguments) | runtime::thunk_tag,
      power);
}

Word TermGraph::keep(Word interned) {
  if (runtime::has_node(interned)) kept_.push_back(interned);
  return interned;
}

void TermGraph::overwrite(Word thunk, Word result) {
  node_of(thunk)->head = runtime::indirection;
  *node_of(thunk)->data() = result;
}

void TermGraph::mark_stuck(Word thunk) {
  runtime::Node* const node = node_of(thunk);
  overwrite(thunk, node->size == 0 ? runtime::constant(Symbol{node->head})
                                   : allocate(node->head, node->fields()));
}

/// The term with `make(symbol, arguments)` in the place of each subterm that is not done.
template <class IsDone, class Make>
Word TermGraph::map_bottom_up(Word root, IsDone is_done, Make make) {
  tsl::robin_map<Word, Word, WordHash> images;
  std::vector<Word> arguments;
  for (std::vector<std::pair<Word, std::uint32_t>> path{{shown(root), 0}};;) {
    if (budget_.tick()) budget_.check(bytes_ + (path.size() + 2 * images.size()) * sizeof path[0]);
    const auto [term, next] = path.back();
    if (is_done(term)) {
      arguments.push_back(term);
    } else if (const auto known = images.find(term); known != images.end()) {
      arguments.push_back(known->second);
    } else if (next < arity(term)) {
      ++path.back().second;
      path.emplace_back(shown(Terms::argument(term, next)), 0);
      continue;
    } else {
      const Word image = images[term] = make(terms_.symbol(term), std::span(arguments).last(next));
      arguments.resize(arguments.size() - next);
      arguments.push_back(image);
    }
    path.pop_back();
    if (path.empty()) return arguments.back();
  }
}

Word TermGraph::copy_in(Word interned) {
  return map_bottom_up(
      keep(interned), [&](Word term) { return terms_.is_normal(term); },
      [&](Symbol symbol, std::span<const Word> arguments) { return apply(symbol, arguments); });
}

Word TermGraph::intern(Word root) {
  return map_bottom_up(
      root, [](Word term) { return serial_number(term) == 0; },
      [&](Symbol symbol, std::span<const Word> parts) { return terms_.apply(symbol, parts); });
}

/// A variable that a condition has bound is a call of a hidden symbol. It shows as what it selects.
Word TermGraph::shown(Word term) const {
  for (Path selections;;) {
    term = runtime::resolve(term);
    const Symbol symbol = terms_.symbol(term);
    if (symbol && terms_.signature().hides(symbol)) {
      const TermId selected = book_[book_.rules_of(symbol).front()].rhs;
      const Path path = book_.positions().path(*book_.position_of(selected));
      selections.insert(selections.end(), path.rbegin(), path.rend());
    }
    if (selections.empty()) return term;
    term = Terms::argument(term, selections.back());
    selections.pop_back();
  }
}

std::optional<Path> TermGraph::find(Word root, Word thunk) const {
  tsl::robin_set<Word, WordHash> searched;
  std::vector<Word> terms{shown(root)};
  for (Path path{0}; !terms.empty();) {
    const Word term = terms.back();
    if (term == thunk) return Path(path.begin(), path.end() - 1);
    if (!searched.contains(term) && !is_normal(term) && path.back() < arity(term)) {
      terms.push_back(shown(Terms::argument(term, path.back())));
      path.push_back(0);
      continue;
    }
    searched.insert(term);
    terms.pop_back();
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
  budget_.check(terms_.table().bytes() + bytes_ + 2 * sizeof(Word) * normal_.bucket_count() + more);
}

}  // namespace setjit::automaton::interpreters
