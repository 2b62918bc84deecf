#include "automaton/interpreters/instances.hpp"

#include <algorithm>
#include <utility>

namespace setjit::automaton::interpreters {

std::unordered_map<TermId, double> count_variables(const TermPool& pool, TermId term) {
  const std::vector<TermId> parts = pool.subterms(term);
  std::unordered_map<TermId, double> counts{{term, 1}};
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const double own = counts[*part];
    for (const TermId argument : pool.arguments(*part)) counts[argument] += own;
    if (!pool.is_variable(*part)) counts.erase(*part);
  }
  return counts;
}

RuleForm::RuleForm(const TermPool& pool, const Rule& rule) {
  Slots slots;
  lhs = binding(pool, rule.lhs, slots);
  for (const auto& [kind, left, right] : rule.conditions) {
    Test& test = conditions.emplace_back(Test{kind, recipe(pool, left, slots)});
    if (kind == Condition::Kind::matches) {
      test.pattern = binding(pool, right, slots);
    } else {
      test.right = recipe(pool, right, slots);
    }
  }
  rhs = recipe(pool, rule.rhs, slots);
  size = slots.size();

  auto on_the_left = count_variables(pool, rule.lhs);
  for (const auto& [variable, count] : on_the_left) is_linear &= count == 1;
  for (const auto& [variable, count] : count_variables(pool, rule.rhs)) {
    is_duplicating |= count > std::max(1.0, on_the_left[variable]);
  }
}

RuleForm::Binding RuleForm::binding(const TermPool& pool, TermId pattern, Slots& slots) {
  Binding binding;
  std::vector<TermId> terms;
  const auto add = [&](std::uint32_t parent, std::uint32_t index, TermId term) {
    const auto [entry, added] = slots.try_emplace(term, slots.size());
    binding.parts.push_back({parent, index, entry->second, !added, pool.symbol(term)});
    terms.push_back(term);
  };
  add(0, 0, pattern);
  for (std::size_t next = 0; next != terms.size(); ++next) {
    const Binding::Part part = binding.parts[next];
    const auto arguments = pool.arguments(terms[next]);
    for (std::uint32_t i = 0; i < arguments.size() && !part.is_bound; ++i) {
      add(part.slot, i, arguments[i]);
    }
  }
  return binding;
}

RuleForm::Recipe RuleForm::recipe(const TermPool& pool, TermId term, Slots& slots) {
  Recipe recipe;
  for (const TermId part : pool.subterms(term)) {
    const auto [entry, added] = slots.try_emplace(part, slots.size());
    if (!added) continue;
    Recipe::Application application{.symbol = pool.symbol(part), .slot = entry->second};
    for (const TermId argument : pool.arguments(part)) {
      application.arguments.push_back(slots.at(argument));
    }
    recipe.applications.push_back(std::move(application));
  }
  recipe.result = slots.at(term);
  recipe.filled = slots.size();
  return recipe;
}

const RuleForm& Instances::operator[](RuleId rule) {
  std::unique_ptr<RuleForm>& form = forms_[rule.index()];
  if (!form) form = std::make_unique<RuleForm>(rules_.pool, rules_.rules[rule.index()]);
  return *form;
}

bool Instances::bind(const RuleForm::Binding& binding, Word term,
                     std::span<Word> substitution) const {
  return std::ranges::all_of(binding.parts, [&](const RuleForm::Binding::Part& part) {
    const bool is_whole = &part == binding.parts.data();
    const Word word = is_whole ? term : Terms::argument(substitution[part.parent], part.index);
    if (part.is_bound) return substitution[part.slot] == word;
    substitution[part.slot] = word;
    return !part.wanted || terms_.symbol(word) == part.wanted;
  });
}

Word Instances::build(const RuleForm::Recipe& recipe, std::span<Word> substitution) {
  for (const auto& [symbol, arguments, slot] : recipe.applications) {
    arguments_.clear();
    for (const std::uint32_t argument : arguments) arguments_.push_back(substitution[argument]);
    substitution[slot] = terms_.apply(symbol, arguments_);
  }
  return substitution[recipe.result];
}

}  // namespace setjit::automaton::interpreters
