#include "explore/input/process_checker.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <map>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "formats/first_order/declarations.hpp"

namespace setjit::explore {
namespace {

using formats::quote;
using mcrl2::Token;
using mcrl2::TypedNames;

void add_sorts_of_sums(const ProcessExpression& process,
                       std::vector<mcrl2::SortExpression>& sorts) {
  for (const TypedNames& variables : process.variables) sorts.push_back(variables.sort);
  for (const ProcessExpression& part : process.parts) add_sorts_of_sums(part, sorts);
}

class ProcessChecker {
public:
  ProcessChecker(const mcrl2::Source& source, mcrl2::DataLanguage& data)
      : source_(source), data_(data), pool_(data.rules().pool) {}

  ProcessTerms check(const ProcessText& text) && {
    for (const ActionDeclaration& declaration : text.actions) declare_actions(declaration);
    declare_globals(text.globals);
    const mcrl2::Environment globals = environment_;
    declare_parameters(text.parameters);
    const TermId yes = pool_.apply(data_.rules().signature.truth_value(true));
    add_summands(text.body, {.condition = yes});

    environment_ = globals;
    const std::vector<Assignment> initial = check_call(text.initial);
    if (initial.size() != sorts_.size())
      fail(text.initial.name, "every parameter needs a value here");
    for (const Assignment& assignment : initial) process_.initial.push_back(assignment.value);
    return std::move(process_);
  }

private:
  struct Overload {
    std::vector<mcrl2::Sort> sorts;
    Symbol symbol;
  };

  void declare_actions(const ActionDeclaration& declaration) {
    std::vector<mcrl2::Sort> sorts;
    sorts.reserve(declaration.sorts.size());
    for (const mcrl2::SortExpression& sort : declaration.sorts) sorts.push_back(data_.sort(sort));
    for (const Token& name : declaration.names) {
      if (name.text == "tau" || name.text == "delta" || name.text == "sum")
        fail(name, quote(name.text) + " is a keyword");
      std::vector<Overload>& overloads = actions_[name.text];
      const auto alike = std::ranges::find_if(
          overloads, [&](const Overload& other) { return other.sorts.size() == sorts.size(); });
      const Symbol symbol = alike != overloads.end()
                                ? alike->symbol
                                : process_.actions.emplace_back(
                                      add_constructor(data_.rules(), name.text, sorts.size()));
      overloads.push_back({sorts, symbol});
    }
  }

  /// Calls `declare(name, sort)` for each of the variables.
  template <class Declare>
  void for_each_variable(const std::vector<TypedNames>& groups, const Declare& declare) {
    std::unordered_set<std::string_view> seen;
    for (const TypedNames& group : groups) {
      const mcrl2::Sort sort = data_.sort(group.sort);
      for (const Token& name : group.names) {
        if (!seen.insert(name.text).second) fail(name, quote(name.text) + " is declared twice");
        declare(name, sort);
      }
    }
  }

  void declare_globals(const std::vector<TypedNames>& globals) {
    std::map<mcrl2::Sort, TermId> values;
    for_each_variable(globals, [&](const Token& name, mcrl2::Sort sort) {
      if (!values.contains(sort)) values[sort] = data_.some_value(sort);
      if (!values[sort]) {
        fail(name,
             "the model gives the sort " + data_.name(sort) + " no value for " + quote(name.text));
      }
      environment_[name.text] = {sort, values[sort]};
    });
  }

  void declare_parameters(const std::vector<TypedNames>& parameters) {
    for_each_variable(parameters, [&](const Token& name, mcrl2::Sort sort) {
      const TermId variable = pool_.variable(name.text);
      slots_[name.text] = Slot{sorts_.size()};
      sorts_.push_back(sort);
      process_.parameters.push_back({std::string(name.text), variable, data_.runtime_sort(sort)});
      environment_[name.text] = {sort, variable};
    });
  }

  /// `around` has the variables and the conditions that stand around `process`.
  void add_summands(const ProcessExpression& process, Summand around) {
    switch (process.kind) {
      case ProcessExpression::Kind::choice:
        for (const ProcessExpression& part : process.parts) {
          around.offset = part.offset;
          add_summands(part, around);
        }
        return;
      case ProcessExpression::Kind::sum:
        add_sum(process, std::move(around));
        return;
      case ProcessExpression::Kind::condition:
        add_branches(process, around);
        return;
      case ProcessExpression::Kind::step:
        for (const CallText& action : process.actions)
          around.actions.push_back(check_action(action));
        review_priority(process.actions);
        around.assignments = check_call(process.next);
        process_.summands.push_back(std::move(around));
        return;
    }
  }

  void add_sum(const ProcessExpression& sum, Summand around) {
    std::vector<std::pair<std::string_view, std::optional<mcrl2::TypedTerm>>> hidden;
    for_each_variable(sum.variables, [&](const Token& name, mcrl2::Sort sort) {
      std::string unique(name.text);
      hidden.emplace_back(name.text, std::nullopt);
      if (const auto outer = environment_.find(name.text); outer != environment_.end()) {
        // The outer variable may stand in an outer condition, so this one needs another name.
        hidden.back().second = outer->second;
        unique += '#' + std::to_string(around.variables.size() + 1);
      }
      around.variables.push_back({sort, pool_.variable(unique)});
      environment_[name.text] = around.variables.back();
    });
    add_summands(sum.parts.front(), std::move(around));
    for (const auto& [name, outer] : hidden) {
      environment_.erase(name);
      if (outer) environment_[name] = *outer;
    }
  }

  void add_branches(const ProcessExpression& process, const Summand& around) {
    const auto add_branch = [&](const ProcessExpression& branch, TermId condition) {
      Summand guarded = around;
      const bool is_first =
          pool_.symbol(around.condition) == data_.rules().signature.truth_value(true);
      guarded.condition = is_first ? condition
                                   : data_.operation("&&", mcrl2::bool_sort,
                                                     std::array{around.condition, condition});
      add_summands(branch, std::move(guarded));
    };
    const TermId condition = data_.term(process.condition, environment_, mcrl2::bool_sort).term;
    add_branch(process.parts.front(), condition);
    if (process.parts.size() > 1)
      add_branch(process.parts.back(), data_.operation("!", mcrl2::bool_sort, {&condition, 1}));
  }

  /// `lps2lts` takes a step whose only action is `ctau` for confluent, even without `--confluence`.
  void review_priority(const std::vector<CallText>& actions) {
    if (actions.size() != 1 || actions.front().name.text != "ctau") return;
    if (std::exchange(has_ctau_, true)) return;
    data_.warn(actions.front().name.offset,
               "'ctau' is an ordinary action here; lps2lts gives it priority and leaves it out, so "
               "its state space is smaller");
  }

  /// Takes the first declaration whose sorts fit. Another would give the same label.
  TermId check_action(const CallText& action) {
    const auto declared = actions_.find(action.name.text);
    if (declared == actions_.end()) {
      formats::NearestName nearest(action.name.text);
      for (const auto& known : actions_) nearest.consider(known.first);
      fail(action.name, "unknown action " + quote(action.name.text) + nearest.hint());
    }
    if (action.assigns) fail(action.name, "an action takes arguments, not assignments");
    std::exception_ptr mismatch;
    for (const Overload& overload : declared->second) {
      if (overload.sorts.size() != action.arguments.size()) continue;
      try {
        return apply_action(action, overload);
      } catch (const InputError&) {
        if (!mismatch) mismatch = std::current_exception();
      }
    }
    if (mismatch) std::rethrow_exception(mismatch);
    fail_arity(action, declared->second.front().sorts.size());
  }

  TermId apply_action(const CallText& action, const Overload& overload) {
    std::vector<TermId> arguments;
    arguments.reserve(overload.sorts.size());
    for (std::size_t i = 0; i < overload.sorts.size(); ++i)
      arguments.push_back(
          data_.term(action.arguments[i].value, environment_, overload.sorts[i]).term);
    return pool_.apply(overload.symbol, arguments);
  }

  std::vector<Assignment> check_call(const CallText& call) {
    if (!call.assigns && call.arguments.size() != sorts_.size()) fail_arity(call, sorts_.size());
    std::map<Slot, TermId> values;
    for (const auto& [name, value] : call.arguments) {
      const Slot slot = name ? find_parameter(*name) : Slot{values.size()};
      if (values.contains(slot)) fail(*name, quote(name->text) + " is assigned twice");
      values[slot] = data_.term(value, environment_, sorts_[slot.index()]).term;
    }
    std::vector<Assignment> assignments;
    assignments.reserve(values.size());
    for (const auto& [slot, value] : values) assignments.push_back({slot, value});
    return assignments;
  }

  Slot find_parameter(const Token& name) const {
    if (const auto found = slots_.find(name.text); found != slots_.end()) return found->second;
    formats::NearestName nearest(name.text);
    for (const auto& parameter : process_.parameters) nearest.consider(parameter.name);
    fail(name, "the process has no parameter " + quote(name.text) + nearest.hint());
  }

  [[noreturn]] void fail_arity(const CallText& call, std::size_t wanted) const {
    fail(call.name, quote(call.name.text) + " takes " + formats::describe_arity(wanted) + ", not " +
                        std::to_string(call.arguments.size()));
  }

  [[noreturn]] void fail(const Token& at, const std::string& cause) const {
    source_.fail(at.offset, cause);
  }

  const mcrl2::Source& source_;
  mcrl2::DataLanguage& data_;
  automaton::TermPool& pool_;
  ProcessTerms process_;
  std::map<std::string_view, std::vector<Overload>> actions_;
  std::unordered_map<std::string_view, Slot> slots_;
  std::vector<mcrl2::Sort> sorts_;  ///< Of the parameters.
  mcrl2::Environment environment_;
  bool has_ctau_ = false;
};

}  // namespace

std::vector<mcrl2::SortExpression> sorts_in(const ProcessText& text) {
  std::vector<mcrl2::SortExpression> sorts;
  for (const ActionDeclaration& action : text.actions)
    sorts.insert(sorts.end(), action.sorts.begin(), action.sorts.end());
  for (const TypedNames& variables : text.globals) sorts.push_back(variables.sort);
  for (const TypedNames& variables : text.parameters) sorts.push_back(variables.sort);
  add_sorts_of_sums(text.body, sorts);
  return sorts;
}

ProcessTerms check_process(const ProcessText& text, const mcrl2::Source& source,
                           mcrl2::DataLanguage& data) {
  return ProcessChecker(source, data).check(text);
}

}  // namespace setjit::explore
