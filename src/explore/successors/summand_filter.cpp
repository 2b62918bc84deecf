#include "explore/successors/summand_filter.hpp"

#include <algorithm>
#include <utility>

namespace setjit::explore {
namespace {

/// A pattern has a place for each parameter that its automaton sees. With at most so many places
/// for each test and each summand, the patterns grow only as the model does.
constexpr std::size_t most_places_per_test = 128;

bool are_too_sparse(std::span<const StatePattern> patterns) {
  std::size_t tests = 0;
  for (const StatePattern& pattern : patterns) tests += 1 + pattern.size();
  return patterns.size() * tested_parameters(patterns).size() > most_places_per_test * tests;
}

}  // namespace

SummandFilter::SummandFilter(std::span<const StatePattern> patterns, ValueTable& values,
                             const runtime::Language& language, const Options& options)
    : context_{patterns, values, language, options.session, options.compiles_at_once},
      most_bytes_(options.most_bytes),
      candidates_((patterns.size() + SummandMatcher::word_bits - 1) / SummandMatcher::word_bits) {
  add_matchers(0, patterns.size());
}

void SummandFilter::add_matchers(std::size_t first, std::size_t end) {
  if (are_too_sparse(context_.patterns.subspan(first, end - first))) {
    add_matchers(first, (first + end) / 2);
    add_matchers((first + end) / 2, end);
  } else {
    matchers_.push_back(std::make_unique<SummandMatcher>(context_, first, end));
  }
}

void SummandFilter::split_outgrown() {
  for (std::size_t i = matchers_.size(); i-- > 0;) {
    const std::size_t first = matchers_[i]->first();
    const std::size_t end = matchers_[i]->end();
    if (matchers_[i]->bytes() <= most_bytes_ || end - first < 2) continue;
    matchers_.erase(matchers_.begin() + static_cast<std::ptrdiff_t>(i));
    add_matchers(first, (first + end) / 2);
    add_matchers((first + end) / 2, end);
  }
  bytes_ = 0;
  for (const auto& matcher : matchers_) bytes_ += matcher->bytes();
}

void SummandFilter::find_candidates(std::span<const Value> state, bool all_decided) {
  if (std::exchange(context_.has_grown, false)) split_outgrown();
  std::ranges::fill(candidates_, 0);
  for (const auto& matcher : matchers_) matcher->match(state, all_decided, candidates_.data());
}

}  // namespace setjit::explore
