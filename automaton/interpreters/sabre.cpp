#include "automaton/interpreters/sabre.hpp"

#include <algorithm>
#include <utility>

#include "automaton/interpreters/builtins.hpp"

namespace setjit::automaton::interpreters {
namespace {

/// While a run takes more memory, it forgets the normal forms of conditions.
constexpr std::size_t most_bytes_to_remember = std::size_t{256} << 20U;

}  // namespace

Word Sabre::normalize(Word term) {
  for (stack_ = {{initial_state, root_position, term}};;) {
    if (budget_.tick()) poll();
    Configuration& top = stack_.back();
    if (top.transition == nullptr) {
      grow();
      continue;
    }
    const auto& [outputs, targets] = *top.transition;
    const std::size_t next = top.done++;
    if (next < targets.size()) {
      const Hypertransition::Target& target = targets[next];
      stack_.push_back({target.state, target.shift, terms_.at(top.term, positions_, target.shift)});
      continue;
    }
    if (next < targets.size() + outputs.size()) {
      try_parked(outputs.rbegin()[static_cast<std::ptrdiff_t>(next - targets.size())]);
      continue;
    }

    const Word explored = top.term;
    if (top.state == initial_state) terms_.mark_normal(explored);
    if (stack_.size() == 1) return explored;
    if (!checks_.empty() && stack_.size() == checks_.back().base + 1) {
      stack_.pop_back();
      resume_check(explored);
    } else {
      pop_into_parent();
    }
  }
}

void Sabre::grow() {
  Configuration& top = stack_.back();
  top.done = 0;
  if (top.state == initial_state && terms_.is_normal(top.term)) {
    top.transition = &nowhere_;
    return;
  }
  budget_.count_inspection();
  const Word inspected = terms_.at(top.term, positions_, automaton_[top.state].label);
  top.transition = &automaton_.transition(top.state, terms_.symbol(inspected));
  for (const Announcement& announcement : top.transition->outputs) {
    if (!announcement.rule) continue;
    const RuleForm& form = instances_[announcement.rule];
    if (form.is_duplicating || !form.conditions.empty()) continue;
    if (const std::span<Word> substitution = bind(announcement); !substitution.empty()) {
      return reduce(announcement, instances_.build(form.rhs, substitution));
    }
  }
}

/// Empty where the consistency check fails. Lasts until the next call.
std::span<Word> Sabre::bind(const Announcement& announcement) {
  const RuleForm& form = instances_[announcement.rule];
  if (scratch_.size() < form.size) scratch_.resize(form.size);
  const Word redex = terms_.at(stack_.back().term, positions_, announcement.position);
  return std::span(scratch_).first(instances_.bind(form.lhs, redex, scratch_) ? form.size : 0);
}

void Sabre::try_parked(const Announcement& announcement) {
  if (!announcement.rule) return try_builtin(announcement);
  const RuleForm& form = instances_[announcement.rule];
  const std::span<Word> substitution = bind(announcement);
  if (substitution.empty()) return;
  if (form.conditions.empty())
    return reduce(announcement, instances_.build(form.rhs, substitution));

  const Word left = instances_.build(form.conditions.front().left, substitution);
  const std::size_t depth = checks_.empty() ? 0 : checks_.back().depth;
  Check& check = checks_.emplace_back(Check{announcement, stack_.size(), substitutions_.size()});
  check.depth = depth + (is_shown(check) ? 1 : 0);
  // The slots that are not filled yet hold leftovers, which the collector must not see.
  const std::size_t filled = form.conditions.front().left.filled;
  substitutions_.insert(substitutions_.end(), substitution.data(), substitution.data() + filled);
  substitutions_.resize(check.substitution + form.size, runtime::small(0));
  start_condition(left);
}

bool Sabre::is_shown(const Check& check) const {
  return observer_.on_condition &&
         !instances_.rules().rules[check.announcement.rule.index()].built_in;
}

/// Starts on the topmost check's present condition, whose left side has been built.
void Sabre::start_condition(Word left) {
  if (const Check& check = checks_.back(); is_shown(check)) {
    const RuleForm::Test& test = instances_[check.announcement.rule].conditions[check.condition];
    const Word right =
        test.kind == Condition::Kind::matches
            ? 0
            : instances_.build(test.right, std::span(substitutions_).subspan(check.substitution));
    observer_.on_condition({ConditionTest::Stage::started, check.announcement.rule, check.condition,
                            check.depth, left, right});
  }
  rewrite_side(left);
}

void Sabre::rewrite_side(Word side) {
  checks_.back().side = side;
  const auto known = normal_forms_.find(side);
  stack_.push_back(
      {initial_state, root_position, known == normal_forms_.end() ? side : known->second});
}

void Sabre::try_builtin(const Announcement& announcement) {
  const Word call = terms_.at(stack_.back().term, positions_, announcement.position);
  const Symbol symbol = terms_.symbol(call);
  std::vector<Word> arguments(terms_.arity(symbol));
  for (std::uint32_t i = 0; i < arguments.size(); ++i) arguments[i] = Terms::argument(call, i);
  if (const auto answer = compute(terms_, budget_, symbol, arguments)) {
    reduce(announcement, *answer);
  }
}

/// Goes on with the topmost check, now that one side of a condition has been rewritten.
void Sabre::resume_check(Word normal_form) {
  Check& check = checks_.back();
  if (normal_form != check.side) normal_forms_[check.side] = normal_form;
  const RuleForm& form = instances_[check.announcement.rule];
  const std::span<Word> substitution = std::span(substitutions_).subspan(check.substitution);

  const RuleForm::Test& test = form.conditions[check.condition];
  bool holds = false;
  if (test.kind == Condition::Kind::matches) {
    holds = instances_.bind(test.pattern, normal_form, substitution);
  } else if (check.left == 0) {
    check.left = normal_form;
    return rewrite_side(instances_.build(test.right, substitution));
  } else {
    holds = (std::exchange(check.left, 0) == normal_form) == (test.kind == Condition::Kind::equal);
  }
  if (!holds) budget_.count_failure(check.announcement.rule, check.condition);
  if (is_shown(check)) {
    observer_.on_condition({holds ? ConditionTest::Stage::held : ConditionTest::Stage::failed,
                            check.announcement.rule, check.condition, check.depth});
  }
  if (holds && ++check.condition < form.conditions.size()) {
    return start_condition(instances_.build(form.conditions[check.condition].left, substitution));
  }

  const Announcement announcement = check.announcement;
  const Word contractum = holds ? instances_.build(form.rhs, substitution) : 0;
  substitutions_.resize(check.substitution);
  checks_.pop_back();
  if (holds) reduce(announcement, contractum);
}

/// Takes the step, and prunes back to the configuration that read the redex's root.
void Sabre::reduce(const Announcement& announcement, Word contractum) {
  Configuration& top = stack_.back();
  const Symbol head = terms_.symbol(terms_.at(top.term, positions_, announcement.position));
  if (terms_.signature()[head].needs_rule_order) {
    throw runtime::Failure(
        "the strategy sabre does not keep the order of rules, on which the built-in '" +
        terms_.signature()[head].name + "' relies");
  }
  budget_.count_step(announcement.rule);
  top.term = terms_.replace(top.term, positions_, announcement.position, contractum);
  top.changed = true;
  if (observer_.on_step && (checks_.empty() || is_shown(checks_.back()))) {
    observe(announcement, head);
  }
  for (std::uint32_t i = 0; i < announcement.age; ++i) pop_into_parent();
  stack_.back().transition = nullptr;
}

void Sabre::pop_into_parent() {
  const Configuration child = stack_.back();
  stack_.pop_back();
  if (!child.changed) return;
  Configuration& parent = stack_.back();
  parent.term = terms_.replace(parent.term, positions_, child.shift, child.term);
  parent.changed = true;
}

void Sabre::observe(const Announcement& announcement, Symbol head) {
  Step step{.rule = announcement.rule, .term = stack_.back().term, .symbol = head};
  if (!checks_.empty()) step.depth = checks_.back().depth;
  const auto path = std::span(stack_).subspan(checks_.empty() ? 0 : checks_.back().base);
  for (std::size_t i = path.size(); i-- > 1;) {
    step.term = terms_.replace(path[i - 1].term, positions_, path[i].shift, step.term);
  }
  const auto append = [&](Position position) {
    const Path indices = positions_.path(position);
    step.position.insert(step.position.end(), indices.begin(), indices.end());
  };
  for (const Configuration& configuration : path) append(configuration.shift);
  append(announcement.position);
  observer_.on_step(step);
}

std::size_t Sabre::bytes() const {
  return terms_.table().bytes() + automaton_.bytes() + stack_.capacity() * sizeof(Configuration) +
         checks_.capacity() * sizeof(Check) +
         (substitutions_.capacity() + 3 * normal_forms_.bucket_count()) * sizeof(Word);
}

void Sabre::poll() {
  if (bytes() > std::min(budget_.most_bytes() / 4, most_bytes_to_remember)) normal_forms_ = {};
  // Gathering the roots takes time too, so it waits for as much other work.
  if (terms_.table().wants_collection() &&
      budget_.ticks() - collected_at_ > stack_.size() + normal_forms_.size()) {
    std::vector<Word> roots = substitutions_;
    for (const Configuration& configuration : stack_) roots.push_back(configuration.term);
    for (const Check& check : checks_) {
      roots.push_back(check.side);
      if (check.left != 0) roots.push_back(check.left);
    }
    for (const auto& [side, normal_form] : normal_forms_)
      roots.insert(roots.end(), {side, normal_form});
    terms_.collect(roots);
    budget_.count_collection();
    collected_at_ = budget_.ticks();
  }
  budget_.check(bytes());
}

}  // namespace setjit::automaton::interpreters
