#include "explore/successors/summand_matcher.hpp"

#include <algorithm>
#include <chrono>
#include <set>
#include <string>

namespace setjit::explore {
namespace {

/// Compiling an edge takes as long as following some thousands in the table. Waiting for several
/// times that keeps a short search from spending much of its time in the compiler.
constexpr std::size_t follows_per_compiled_edge = 16'000;
/// A larger automaton would take over a second to compile, and its code would miss every cache.
constexpr std::size_t most_compiled_edges = 50'000;
constexpr std::size_t code_bytes_per_edge = 64;

/// Where the parts of a row and of an edge stand in a table.
enum RowPart : std::uint8_t { state_of_row, argument_of_row, slot_of_row, edges_of_row };
enum EdgePart : std::uint8_t { output_count, target_count, outputs_of_edge };

void add_rule_bit(std::uint64_t* rules, std::size_t rule) {
  rules[rule / SummandMatcher::word_bits] |= std::uint64_t{1} << rule % SummandMatcher::word_bits;
}

}  // namespace

bool is_decided(const runtime::Language& language, Word term) {
  if (runtime::is_small(term)) return true;
  const std::uint32_t head = runtime::head_of(term, language.iterated);
  return head < language.signature->symbol_count() &&
         (*language.signature)[runtime::Symbol{head}].distinct;
}

std::vector<Slot> tested_parameters(std::span<const StatePattern> patterns) {
  std::set<Slot> tested;
  for (const StatePattern& pattern : patterns) {
    for (const auto& [slot, constant] : pattern) tested.insert(slot);
  }
  return {tested.begin(), tested.end()};
}

SummandMatcher::SummandMatcher(Context& context, std::size_t first, std::size_t end)
    : context_(context), first_(first), end_(end) {
  std::vector<automaton::TermId> anything;
  for (const Slot slot : tested_parameters(context.patterns.subspan(first, end - first))) {
    slots_.push_back(slot.index());
    anything.push_back(patterns_.pool.variable(std::to_string(slot.index())));
  }
  alphabets_.resize(slots_.size());
  waiting_.resize(slots_.size());
  vector_symbol_ = patterns_.signature.add_symbol(
      {.name = "state", .arguments = std::vector(slots_.size(), runtime::any_sort)});

  patterns_.rules.resize(rule_of(first));
  std::vector<automaton::RuleId> chosen;
  for (std::size_t summand = first; summand < end; ++summand) {
    std::vector<automaton::TermId> arguments = anything;
    for (const auto& [slot, word] : context.patterns[summand]) {
      const std::size_t argument = std::ranges::lower_bound(slots_, slot.index()) - slots_.begin();
      arguments[argument] = constant(alphabets_[argument], word);
    }
    const automaton::TermId vector = patterns_.pool.apply(vector_symbol_, arguments);
    patterns_.rules.push_back({.lhs = vector, .rhs = vector});
    chosen.emplace_back(rule_of(summand));
  }
  automaton_.emplace(patterns_, chosen, automaton::Relation::direct);
  add_edge(automaton::initial_state, vector_symbol_);
}

automaton::TermId SummandMatcher::constant(Alphabet& alphabet, Word word) {
  const auto [letter, is_new] = alphabet.letters.try_emplace(word, alphabet.symbols.size());
  if (is_new) {
    alphabet.symbols.push_back(patterns_.signature.add_symbol({.name = std::to_string(word)}));
    symbol_values_.resize(patterns_.signature.symbol_count(), context_.values.value(word).index());
  }
  return patterns_.pool.apply(alphabet.symbols[letter->second]);
}

std::uint32_t SummandMatcher::add_edge(automaton::State source, runtime::Symbol symbol) {
  const auto start = std::chrono::steady_clock::now();
  automaton::MatchAutomaton& automaton = *automaton_;
  const automaton::Hypertransition& edge = automaton.transition(source, symbol);
  // A target below the root would look for a state vector inside a value.
  std::vector<automaton::State> targets;
  for (const auto& target : edge.targets) {
    if (target.shift == automaton::root_position) targets.push_back(target.state);
  }

  const auto place = static_cast<std::uint32_t>(table_.size());
  table_.push_back(static_cast<std::uint32_t>(edge.outputs.size()));
  table_.push_back(static_cast<std::uint32_t>(targets.size()));
  for (const automaton::Announcement& output : edge.outputs) table_.push_back(output.rule.index());
  std::size_t next_target = table_.size();
  table_.resize(table_.size() + targets.size());
  for (const automaton::State target : targets) {
    const auto [row, is_new] = rows_.try_emplace(target, table_.size());
    table_[next_target++] = row->second;
    if (!is_new) continue;
    const std::uint32_t argument = automaton.positions().path(automaton[target].label).front();
    table_.insert(table_.end(), {target.index(), argument, slots_[argument]});
    table_.resize(table_.size() + alphabets_[argument].symbols.size());
  }
  context_.has_grown = true;
  context_.building += std::chrono::steady_clock::now() - start;
  return place;
}

std::size_t SummandMatcher::bytes() const {
  return automaton_->bytes() + std::span(table_).size_bytes() +
         code_bytes_per_edge * compiled_edges_;
}

void SummandMatcher::compile_if_due() {
  const std::size_t edges = automaton_->edge_count();
  const bool has_paid = edges_followed_ >= follows_per_compiled_edge * edges;
  if (!(has_paid || context_.compiles_at_once) || edges == compiled_edges_ ||
      edges > most_compiled_edges) {
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  const automaton::Hypertransition& root =
      automaton_->transition(automaton::initial_state, vector_symbol_);
  code_ = std::make_unique<jit::VectorMatcher>(context_.session, *automaton_, root, symbol_values_,
                                               slots_);
  compiled_edges_ = edges;
  edges_followed_ = 0;
  context_.has_grown = true;
  context_.building += std::chrono::steady_clock::now() - start;
}

// The targets of an edge read different arguments, so no more rows wait than there are arguments.
bool SummandMatcher::follow_table(std::span<const Value> state, std::uint64_t* rules) {
  std::uint32_t* waiting_end = waiting_.data();
  for (std::uint32_t edge = 0;; ++edges_followed_) {
    const std::uint32_t* const table = table_.data();
    const std::uint32_t* next = table + edge + outputs_of_edge;
    for (std::uint32_t i = table[edge + output_count]; i > 0; --i) add_rule_bit(rules, *next++);
    const std::uint32_t targets = table[edge + target_count];
    if (targets == 0 && waiting_end == waiting_.data()) return true;
    for (std::uint32_t i = 1; i < targets; ++i) *waiting_end++ = *next++;
    const std::uint32_t row = targets != 0 ? *next : *--waiting_end;

    const Value value = state[table[row + slot_of_row]];
    Alphabet& alphabet = alphabets_[table[row + argument_of_row]];
    // The lowest bits of a value are its tags.
    Alphabet::Recent& recent =
        alphabet.recent[(value.index() >> (runtime::tag_bits + 1)) % alphabet.recent.size()];
    if (recent.value != value) recent = {value, letter_of(alphabet, context_.values.word(value))};
    if (recent.letter == undecided_letter) return false;

    edge = table[row + edges_of_row + recent.letter];
    if (edge != 0) continue;
    edge = add_edge(automaton::State{table[row + state_of_row]}, alphabet.symbols[recent.letter]);
    table_[row + edges_of_row + recent.letter] = edge;
  }
}

// Which summands run must follow from the state alone, since their steps count towards a limit.
void SummandMatcher::test_one_by_one(std::span<const Value> state, std::uint64_t* rules) const {
  const auto may_hold = [&](const StatePattern::value_type& test) {
    const Word value = context_.values.word(state[test.first.index()]);
    return value == test.second || !is_decided(context_.language, value);
  };
  for (std::size_t summand = first_; summand < end_; ++summand) {
    if (std::ranges::all_of(context_.patterns[summand], may_hold))
      add_rule_bit(rules, rule_of(summand));
  }
}

SummandMatcher::Letter SummandMatcher::letter_of(const Alphabet& alphabet, Word term) const {
  if (const auto tested = alphabet.letters.find(term); tested != alphabet.letters.end())
    return tested->second;
  return is_decided(context_.language, term) ? other_letter : undecided_letter;
}

}  // namespace setjit::explore
