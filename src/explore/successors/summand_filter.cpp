#include "explore/successors/summand_filter.hpp"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>

namespace setjit::explore {
namespace {

/// Compiling an edge takes as long as following some thousands in the table. Waiting for several
/// times that keeps a short search from spending much of its time in the compiler.
constexpr std::size_t follows_per_compiled_edge = 16'000;
/// A larger automaton would take over a second to compile, and its code would miss every cache.
constexpr std::size_t most_compiled_edges = 50'000;
constexpr std::size_t code_bytes_per_edge = 64;

/// Where the parts of a row and of an edge stand in a table.
enum RowPart : std::uint8_t { state_of_row, parameter_of_row, edges_of_row };
enum EdgePart : std::uint8_t { output_count, target_count, outputs_of_edge };

}  // namespace

bool is_decided(const runtime::Language& language, Word term) {
  if (runtime::is_small(term)) return true;
  const std::uint32_t head = runtime::head_of(term, language.iterated);
  return head < language.signature->symbol_count() &&
         (*language.signature)[runtime::Symbol{head}].distinct;
}

SummandFilter::SummandFilter(std::span<const StatePattern> patterns, std::size_t parameter_count,
                             ValueTable& values, const runtime::Language& language,
                             const Options& options)
    : values_(values),
      language_(language),
      options_(options),
      vector_symbol_(patterns_.signature.add_symbol(
          {.name = "state", .arguments = std::vector(parameter_count, runtime::any_sort)})),
      alphabets_(parameter_count),
      waiting_(parameter_count),
      candidates_((patterns.size() + word_bits - 1) / word_bits) {
  automaton::TermPool& pool = patterns_.pool;
  std::vector<automaton::TermId> anything(parameter_count);
  for (std::size_t i = 0; i < parameter_count; ++i) anything[i] = pool.variable(std::to_string(i));
  for (const StatePattern& pattern : patterns) {
    std::vector<automaton::TermId> arguments = anything;
    for (const auto& [parameter, constant] : pattern) {
      Alphabet& alphabet = alphabets_[parameter.index()];
      const auto [letter, is_new] = alphabet.letters.try_emplace(constant, alphabet.symbols.size());
      if (is_new) {
        alphabet.symbols.push_back(
            patterns_.signature.add_symbol({.name = std::to_string(constant)}));
        symbol_values_.resize(patterns_.signature.symbol_count(), values.value(constant).index());
      }
      arguments[parameter.index()] = pool.apply(alphabet.symbols[letter->second]);
    }
    const automaton::TermId vector = pool.apply(vector_symbol_, arguments);
    patterns_.rules.push_back({.lhs = vector, .rhs = vector});
  }
  matchers_.push_back(start_matcher(0, patterns.size()));
}

SummandFilter::Matcher SummandFilter::start_matcher(std::size_t first, std::size_t end) {
  std::vector<automaton::RuleId> chosen;
  for (std::size_t summand = first; summand < end; ++summand) chosen.emplace_back(summand);
  Matcher matcher{
      first, end,
      std::make_unique<automaton::MatchAutomaton>(patterns_, chosen, automaton::Relation::direct)};
  add_edge(matcher, automaton::initial_state, vector_symbol_);
  return matcher;
}

std::uint32_t SummandFilter::add_edge(Matcher& matcher, automaton::State source,
                                      runtime::Symbol symbol) {
  const auto start = std::chrono::steady_clock::now();
  automaton::MatchAutomaton& automaton = *matcher.automaton;
  const automaton::Hypertransition& edge = automaton.transition(source, symbol);
  // A target below the root would look for a state vector inside a value.
  std::vector<automaton::State> targets;
  for (const auto& target : edge.targets) {
    if (target.shift == automaton::root_position) targets.push_back(target.state);
  }

  std::vector<std::uint32_t>& table = matcher.table;
  const auto place = static_cast<std::uint32_t>(table.size());
  table.push_back(static_cast<std::uint32_t>(edge.outputs.size()));
  table.push_back(static_cast<std::uint32_t>(targets.size()));
  for (const automaton::Announcement& output : edge.outputs) table.push_back(output.rule.index());
  std::size_t next_target = table.size();
  table.resize(table.size() + targets.size());
  for (const automaton::State target : targets) {
    const auto [row, is_new] = matcher.rows.try_emplace(target, table.size());
    table[next_target++] = row->second;
    if (!is_new) continue;
    const std::uint32_t parameter = automaton.positions().path(automaton[target].label).front();
    table.insert(table.end(), {target.index(), parameter});
    table.resize(table.size() + alphabets_[parameter].symbols.size());
  }
  has_grown_ = true;
  building_ += std::chrono::steady_clock::now() - start;
  return place;
}

std::size_t SummandFilter::Matcher::bytes() const {
  return automaton->bytes() + std::span(table).size_bytes() + code_bytes_per_edge * compiled_edges;
}

void SummandFilter::split_outgrown() {
  for (std::size_t i = matchers_.size(); i-- > 0;) {
    const Matcher& matcher = matchers_[i];
    const std::size_t first = matcher.first;
    const std::size_t end = matcher.end;
    if (matcher.bytes() <= options_.most_bytes || end - first < 2) continue;
    matchers_[i] = start_matcher(first, (first + end) / 2);
    matchers_.push_back(start_matcher((first + end) / 2, end));
  }
  bytes_ = 0;
  for (const Matcher& matcher : matchers_) bytes_ += matcher.bytes();
}

void SummandFilter::find_candidates(std::span<const Value> state, bool all_decided) {
  if (std::exchange(has_grown_, false)) split_outgrown();
  std::ranges::fill(candidates_, 0);
  for (Matcher& matcher : matchers_) {
    // The code takes the default edge for every value that no pattern names.
    if (all_decided && matcher.code && matcher.code->match(state.data(), candidates_.data()))
      continue;
    follow_table(matcher, state);
    if (all_decided) compile_if_due(matcher);
  }
}

void SummandFilter::compile_if_due(Matcher& matcher) {
  const std::size_t edges = matcher.automaton->edge_count();
  const bool has_paid = matcher.edges_followed >= follows_per_compiled_edge * edges;
  if (!(has_paid || options_.compiles_at_once) || edges == matcher.compiled_edges ||
      edges > most_compiled_edges) {
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  const automaton::Hypertransition& root =
      matcher.automaton->transition(automaton::initial_state, vector_symbol_);
  matcher.code = std::make_unique<jit::VectorMatcher>(*matcher.automaton, root, symbol_values_,
                                                      alphabets_.size());
  matcher.compiled_edges = edges;
  matcher.edges_followed = 0;
  has_grown_ = true;
  building_ += std::chrono::steady_clock::now() - start;
}

// The targets of an edge read different parameters, so no more rows wait than there are parameters.
void SummandFilter::follow_table(Matcher& matcher, std::span<const Value> state) {
  std::uint32_t* waiting_end = waiting_.data();
  for (std::uint32_t edge = 0;; ++matcher.edges_followed) {
    const std::uint32_t* const table = matcher.table.data();
    const std::uint32_t* next = table + edge + outputs_of_edge;
    for (std::uint32_t i = table[edge + output_count]; i > 0; --i) add_candidate(*next++);
    const std::uint32_t targets = table[edge + target_count];
    if (targets == 0 && waiting_end == waiting_.data()) return;
    for (std::uint32_t i = 1; i < targets; ++i) *waiting_end++ = *next++;
    const std::uint32_t row = targets != 0 ? *next : *--waiting_end;

    const Value value = state[table[row + parameter_of_row]];
    Alphabet& alphabet = alphabets_[table[row + parameter_of_row]];
    // The lowest bits of a value are its tags.
    Alphabet::Recent& recent =
        alphabet.recent[(value.index() >> (runtime::tag_bits + 1)) % alphabet.recent.size()];
    if (recent.value != value) recent = {value, letter_of(alphabet, values_.word(value))};
    if (recent.letter == undecided_letter) break;

    edge = table[row + edges_of_row + recent.letter];
    if (edge != 0) continue;
    edge = add_edge(matcher, automaton::State{table[row + state_of_row]},
                    alphabet.symbols[recent.letter]);
    matcher.table[row + edges_of_row + recent.letter] = edge;
  }
  // The conditions themselves must decide.
  for (std::size_t summand = matcher.first; summand < matcher.end; ++summand)
    add_candidate(summand);
}

SummandFilter::Letter SummandFilter::letter_of(const Alphabet& alphabet, Word term) const {
  if (const auto tested = alphabet.letters.find(term); tested != alphabet.letters.end())
    return tested->second;
  return is_decided(language_, term) ? other_letter : undecided_letter;
}

}  // namespace setjit::explore
