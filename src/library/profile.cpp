#include <setjit/setjit.hpp>

#include "library/rewriter.hpp"

namespace setjit {

Profile Engine::profile() const {
  const std::span<const std::uint64_t> counts = rewriter().profile_counts();
  if (counts.empty()) throw Error("the engine was loaded without Options::profile");
  const automaton::RuleSet& rules = detail::Access::specification(*this).rules;
  const automaton::ProfileLayout layout(rules);
  Profile profile{.built_in_steps = counts[automaton::ProfileLayout::built_in_steps],
                  .inspections = counts[automaton::ProfileLayout::inspections]};
  for (const automaton::RuleId id : automaton::numbered_rules(rules)) {
    Profile::Rule& rule = profile.rules.emplace_back(Profile::Rule{counts[layout.fired(id)]});
    for (std::size_t i = 0; i < rules.rules[id.index()].conditions.size(); ++i) {
      rule.failed.push_back(counts[layout.failed(id, i)]);
    }
  }
  return profile;
}

}  // namespace setjit
