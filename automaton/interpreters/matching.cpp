#include "automaton/interpreters/matching.hpp"

#include <algorithm>

namespace setjit::automaton::interpreters {

void Matching::run(Word term, MatchCode* code, const Report& report) {
  stack_ = {term, 0, Cursor::header(initial_state, root_position)};
  path_ = {{root_position.index(), term}};
  cursor_ = {.top = stack_.data() + stack_.size(), .bottom = stack_.data(), .path = path_.data()};
  while (cursor_.top != cursor_.bottom) {
    if (budget_.tick()) {
      if (automaton_.has_outgrown(budget_.most_bytes())) flush_automaton();
      budget_.check(automaton_.bytes() + stack_.size() * sizeof(Word) +
                    path_.size() * sizeof(Cursor::Shift));
    }
    const MatchEdge* const taken = code != nullptr ? run_native(*code) : &inspect();
    if (taken == nullptr) continue;
    for (const Announcement& output : taken->outputs) announce(output, report);
  }
}

/// Returns the last hypertransition taken, where its outputs are still to be announced.
const MatchEdge* Matching::run_native(MatchCode& code) {
  const std::size_t growth = code.prepare();
  const std::size_t fuel = std::max<std::size_t>(1, 8192 / (growth + 1));
  make_room(fuel * growth, fuel + 1);
  cursor_.fuel = fuel;
  const MatchCode::Exit exit = code.run(cursor_);
  inspections_.native += fuel - cursor_.fuel;
  switch (exit) {
    case MatchCode::Exit::output:
      return cursor_.taken;
    case MatchCode::Exit::unknown_state:
      return &inspect();
    case MatchCode::Exit::unknown_edge:
      return &take(State{cursor_.state});
    case MatchCode::Exit::paused:
      break;
  }
  return nullptr;
}

const MatchEdge& Matching::inspect() {
  make_room(0, 1);
  cursor_.top -= Cursor::header_words;
  cursor_.depth = cursor_.top[0];
  const State state{cursor_.top[1] & UINT32_MAX};
  const std::uint64_t shift = cursor_.top[1] >> 32U;
  if (shift != root_position.index()) path_[++cursor_.depth] = {shift, 0};

  ++inspections_.interpreted;
  return take(state);
}

/// Replaces the subterms on top of the stack by the configurations that follow it.
const MatchEdge& Matching::take(State state) {
  const MatchAutomaton::Node& source = automaton_[state];
  const Word* const end = cursor_.top;
  cursor_.top -= source.set->fresh.size();
  const Word* const label = cursor_.top + source.label_slot;
  const MatchEdge& transition = automaton_.transition(state, terms_.symbol(*label));

  scratch_.assign(label - source.label_slot, label);
  for (std::uint32_t i = 0; i < transition.arity; ++i) {
    scratch_.push_back(Terms::argument(*label, i));
  }
  scratch_.insert(scratch_.end(), label + 1, end);
  make_room(scratch_.size() + Cursor::header_words * transition.targets.size(), 0);
  for (std::size_t i = transition.targets.size(); i-- > 0;) {
    for (const std::uint32_t slot : transition.slots[i]) *cursor_.top++ = scratch_[slot];
    *cursor_.top++ = cursor_.depth;
    *cursor_.top++ = Cursor::header(transition.targets[i].state, transition.targets[i].shift);
  }
  return transition;
}

/// As RE2 does with its cache of states: all but those on the stack are dropped, and the pass goes
/// on.
void Matching::flush_automaton() {
  std::vector<Word*> headers;
  std::vector<State> states;
  for (Word* top = cursor_.top; top != cursor_.bottom;) {
    headers.push_back(top - 1);
    states.emplace_back(top[-1] & UINT32_MAX);
    top -= Cursor::header_words + automaton_[states.back()].set->fresh.size();
  }
  automaton_.flush(states);
  for (std::size_t i = 0; i < headers.size(); ++i) {
    *headers[i] = Cursor::header(states[i], Position{*headers[i] >> 32U});
  }
}

void Matching::make_room(std::size_t words, std::size_t shifts) {
  const std::size_t used = cursor_.top - cursor_.bottom;
  if (used + words > stack_.size()) {
    stack_.resize(2 * used + words);
    cursor_.bottom = stack_.data();
    cursor_.top = stack_.data() + used;
  }
  if (cursor_.depth + shifts >= path_.size()) {
    path_.resize(2 * cursor_.depth + shifts + 1);
    cursor_.path = path_.data();
  }
}

void Matching::announce(const Announcement& output, const Report& report) {
  const Positions& positions = automaton_.positions();
  if (const RuleForm& form = instances_[output.rule]; !form.is_linear) {
    scratch_.resize(form.size);
    const Word candidate = terms_.at(subterm(), positions, output.position);
    if (!instances_.bind(form.lhs, candidate, scratch_)) return;
  }
  Path path;
  const auto prepend = [&](Position position) {
    for (; position != root_position; position = positions.parent(position)) {
      path.push_back(positions.last_index(position));
    }
  };
  prepend(output.position);
  for (std::size_t i = cursor_.depth; i > 0; --i) prepend(Position{path_[i].position});
  std::ranges::reverse(path);
  report(path, output.rule);
}

/// The term at the present configuration's position.
Word Matching::subterm() {
  std::size_t known = cursor_.depth;
  while (path_[known].subterm == 0) --known;
  for (; known < cursor_.depth; ++known) {
    Cursor::Shift& next = path_[known + 1];
    next.subterm = terms_.at(path_[known].subterm, automaton_.positions(), Position{next.position});
  }
  return path_[known].subterm;
}

}  // namespace setjit::automaton::interpreters
