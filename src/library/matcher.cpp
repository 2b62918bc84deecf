#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>

#include <setjit/setjit.hpp>

#include "automaton/interpreters/builtins.hpp"
#include "automaton/interpreters/procedure.hpp"
#include "formats/plain/prelude.hpp"
#include "jit/tiers/native_matcher.hpp"
#include "library/matcher_parts.hpp"
#include "library/rewriter.hpp"

namespace setjit {
namespace {

namespace interpreters = automaton::interpreters;

Match as_match(const interpreters::Path& position, automaton::RuleId rule) {
  return {detail::as_position(position), rule.index() + std::size_t{1}};
}

Choices as_choices(detail::Store& store, const interpreters::Knowledge& known) {
  const auto listed = [](const std::set<interpreters::Redex>& redexes) {
    std::vector<Match> matches;
    matches.reserve(redexes.size());
    for (const auto& [position, rule] : redexes) matches.push_back(as_match(position, rule));
    return matches;
  };
  Choices choices{.term = store.term(known.t),
                  .redexes = listed(known.reds),
                  .ambiguous = listed(known.am),
                  .enabled = listed(known.en),
                  .disabled = listed(known.dis)};
  for (const interpreters::Path& read : known.ct.buds()) {
    choices.buds.push_back({known.ct[read].state.index(),
                            detail::as_position(known.ct[read].position),
                            detail::as_position(read)});
  }
  return choices;
}

interpreters::Selected as_action(const interpreters::Knowledge& known, const Selection& selection) {
  const auto member = [&](const auto& set) {
    if (selection.index >= set.size()) {
      throw Error("the strategy selected index " + std::to_string(selection.index) +
                  " of a list of " + std::to_string(set.size()));
    }
    return *std::next(set.begin(), static_cast<std::ptrdiff_t>(selection.index));
  };
  switch (selection.from) {
    case Selection::From::buds:
      return {interpreters::Selected::Kind::grow, {member(known.ct.buds())}};
    case Selection::From::ambiguous:
      return {interpreters::Selected::Kind::check, member(known.am)};
    case Selection::From::enabled:
      return {interpreters::Selected::Kind::reduce, member(known.en)};
    case Selection::From::redexes:
      break;
  }
  return {interpreters::Selected::Kind::reduce, member(known.reds)};
}

/// Whether a match also fits the types in its left-hand side, which are the rule's first
/// conditions.
bool has_types(const automaton::RuleSet& rules, const automaton::Rule& rule, detail::Word term,
               const interpreters::Path& position, interpreters::Terms& terms,
               interpreters::Budget& budget) {
  std::unordered_map<automaton::TermId, runtime::Symbol> tests;
  for (const automaton::Condition& condition : rule.conditions) {
    const runtime::Symbol test = rules.pool.symbol(condition.left);
    if (!test || formats::tested_type(rules.signature[test]).empty()) break;
    tests[rules.pool.arguments(condition.left).front()] = test;
  }
  if (tests.empty()) return true;
  const detail::Word yes = runtime::constant(rules.signature.truth_value(true));
  for (std::vector pairs{std::pair(rule.lhs, interpreters::Terms::at(term, position))};
       !pairs.empty();) {
    const auto [pattern, part] = pairs.back();
    pairs.pop_back();
    const auto test = tests.find(pattern);
    if (test != tests.end() &&
        interpreters::compute(terms, budget, test->second, {&part, 1}) != yes) {
      return false;
    }
    for (std::uint32_t i = 0; const automaton::TermId argument : rules.pool.arguments(pattern)) {
      pairs.emplace_back(argument, interpreters::Terms::argument(part, i++));
    }
  }
  return true;
}

std::shared_ptr<detail::MatcherParts> make_parts(std::shared_ptr<detail::Rewriter> rewriter,
                                                 const MatchOptions& options) {
  try {
    return std::make_shared<detail::MatcherParts>(std::move(rewriter), options);
  } catch (const runtime::Failure& failure) {
    throw Error(failure.what());
  }
}

}  // namespace

detail::MatcherParts::MatcherParts(std::shared_ptr<Rewriter> owner, const MatchOptions& chosen)
    : rewriter(std::move(owner)),
      options(chosen),
      automaton(rewriter->store().specification().rules,
                automaton::numbered_rules(rewriter->store().specification().rules),
                as_relation(options.dependency)) {
  if (options.native) {
    code = std::make_unique<jit::NativeMatcher>(rewriter->program()->session(), automaton,
                                                rewriter->program()->language().iterated);
  }
}

Matcher::Matcher(Engine& engine, const MatchOptions& options)
    : parts_(make_parts(detail::Access::share(engine), options)) {}

detail::MatcherParts& Matcher::parts() const {
  if (!parts_) throw Error("the matcher has been moved from");
  return *parts_;
}

std::shared_ptr<detail::MatcherParts> Matcher::parts_for_a_run() {
  if (const detail::MatcherParts& old = parts();
      old.automaton.has_outgrown(old.rewriter->most_bytes())) {
    auto fresh = make_parts(old.rewriter, old.options);
    fresh->inspections = old.inspections;
    parts_ = std::move(fresh);
  }
  return parts_;
}

std::vector<Match> Matcher::matches(const Term& term) {
  const auto kept_alive = parts_for_a_run();
  detail::MatcherParts& own = *kept_alive;
  const detail::Word word = own.rewriter->own(term);
  std::vector<Match> found;
  own.rewriter->interpret(false, [&](detail::Interpreters& tools, interpreters::Budget& budget) {
    std::size_t bytes = 0;
    interpreters::Matching(own.automaton, tools.instances(), tools.terms(), budget, own.inspections)
        .run(word, own.code.get(), [&](const interpreters::Path& position, automaton::RuleId rule) {
          const automaton::RuleSet& rules = own.rewriter->store().specification().rules;
          if (!has_types(rules, rules.rules[rule.index()], word, position, tools.terms(), budget))
            return;
          bytes += 3 * sizeof(Match) + position.size() * sizeof position[0];
          budget.check(bytes);
          found.push_back(as_match(position, rule));
        });
  });
  std::ranges::sort(found);
  return found;
}

Term Matcher::normalize(const Term& term, const std::function<Selection(const Choices&)>& select) {
  const auto kept_alive = parts_for_a_run();
  detail::MatcherParts& own = *kept_alive;
  detail::Rewriter& rewriter = *own.rewriter;
  const automaton::RuleSet& rules = rewriter.store().specification().rules;
  if (!select) throw Error("the strategy is empty");
  if (rules.signature.has_numbers() ||
      std::ranges::any_of(rules.rules, &automaton::Rule::built_in)) {
    throw Error("a strategy cannot select among the built-in operations of these rules");
  }
  const auto select_action = [&](const interpreters::Knowledge& known) {
    const interpreters::Selected action =
        as_action(known, select(as_choices(rewriter.store(), known)));
    if (action.kind == interpreters::Selected::Kind::grow) ++own.inspections.interpreted;
    return action;
  };

  detail::Word word = rewriter.own(term);
  rewriter.interpret(true, [&](detail::Interpreters& tools, interpreters::Budget& budget) {
    interpreters::Procedure procedure(own.automaton, tools.instances(), tools.terms(), budget,
                                      [&](detail::Word side) { return rewriter.run_native(side); });
    const bool is_linear = std::ranges::none_of(
        automaton::numbered_rules(rules), [&](auto rule) { return procedure.needs_check(rule); });
    word = is_linear ? procedure.normalize(word, select_action)
                     : procedure.normalize_non_linear(word, select_action);
  });
  return rewriter.store().term(word);
}

std::uint64_t Matcher::inspections() const {
  return parts().inspections.interpreted + parts().inspections.native;
}

}  // namespace setjit
