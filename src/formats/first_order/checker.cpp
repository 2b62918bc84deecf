#include "formats/first_order/checker.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "formats/text/powers.hpp"

namespace setjit::formats {
namespace {

using automaton::TermId;
using runtime::any_sort;
using runtime::Sort;
using runtime::Symbol;

/// Checks the terms of one rule, or one input term: throughout them a variable has one sort.
class Checker {
public:
  /// What the surroundings ask of a term.
  struct Demand {
    Sort sort;              ///< None where any will do.
    std::string_view whom;  ///< A symbol's name, or words for a message.
    std::size_t argument;   ///< From 1, where `whom` is a symbol.
  };
  struct Checked {
    TermId term;
    Sort sort;
  };

  Checker(const runtime::Signature& signature, const Scope& scope, automaton::TermPool& pool)
      : signature_(signature), scope_(scope), pool_(pool) {}

  void add_parameter(const Parameter& parameter) {
    has_parameters_ = true;
    variables_[parameter.name] = {parameter.sort == any_sort ? Sort{} : parameter.sort, true};
  }
  Sort sort_of(const Parameter& parameter) const {
    const Sort sort = variables_.at(parameter.name).sort;
    return sort ? sort : any_sort;
  }

  Checked check(const ParsedTerm& parsed, const Demand& whole = {});

private:
  struct Variable {
    Sort sort;  ///< None until a position demands one.
    bool parameter = false;
  };

  /// A symbol whose arguments are being checked.
  struct Application {
    Symbol symbol;
    std::uint32_t layers = 1;  ///< The exponent of a power.
    std::uint32_t arguments_done = 0;
    const NameToken* word;
  };

  Application find_application(const Name& name, const NameToken& word) const;
  TermId build(const Application& application, std::span<const TermId> arguments,
               const Source& source);
  Symbol find_symbol(std::string_view name) const;
  const std::vector<Sort>* declared_sorts(std::string_view name) const;
  Sort check_variable(const Name& name, std::uint32_t arity, Sort demanded);
  void check_sort(const Name& name, Sort found, const Demand& demand) const;
  [[noreturn]] void fail_unknown(const Name& name, bool applied) const;

  const runtime::Signature& signature_;
  const Scope& scope_;
  automaton::TermPool& pool_;
  tsl::robin_map<std::string_view, Variable> variables_;
  bool has_parameters_ = false;
};

Checker::Checked Checker::check(const ParsedTerm& parsed, const Demand& whole) {
  std::vector<Application> path;
  std::vector<TermId> done;
  Sort sort_of_whole;
  for (const NameToken& word : parsed.words) {
    const Name name = Name::of(*parsed.source, word);
    Demand demand = whole;
    if (!path.empty()) {
      const runtime::SymbolInfo& parent = signature_[path.back().symbol];
      const std::uint32_t index = path.back().arguments_done++;
      demand = {parent.arguments[index], parent.name, std::size_t{index} + 1};
    }

    const Application application = find_application(name, word);
    const Symbol symbol = application.symbol;
    if (symbol) check_arity(name, signature_[symbol].arity(), word.arity);
    const Sort sort =
        symbol ? signature_[symbol].result : check_variable(name, word.arity, demand.sort);
    check_sort(name, sort, demand);
    if (path.empty()) sort_of_whole = sort;

    if (symbol) {
      path.push_back(application);
    } else {
      done.push_back(pool_.variable(name.text));
    }
    if (word.arity > 0) continue;
    while (!path.empty() && path.back().arguments_done == signature_[path.back().symbol].arity()) {
      const std::uint32_t arity = path.back().arguments_done;
      const TermId term = build(path.back(), std::span(done).last(arity), *parsed.source);
      done.resize(done.size() - arity);
      done.push_back(term);
      path.pop_back();
    }
  }
  return {done.back(), sort_of_whole};
}

/// Its symbol is none where the name is neither a symbol nor a power of one.
Checker::Application Checker::find_application(const Name& name, const NameToken& word) const {
  const Symbol named = find_symbol(name.text);
  const auto power = named || word.arity == 0 ? std::nullopt : split_power(name.text);
  if (!power) return {.symbol = named, .word = &word};

  const Symbol symbol = find_symbol(power->base);
  if (!symbol) fail_unknown({name.source, name.offset, power->base}, true);
  const runtime::SymbolInfo& info = signature_[symbol];
  if (info.arity() != 1 || info.arguments.front() != info.result) {
    name.fail(quote(power->base) + " has no powers, since it " +
              (info.arity() == 1 ? "gives another sort than it takes"
                                 : "takes " + describe_arity(info.arity())));
  }
  name.source->check(power_limit, power->exponent, name.offset);
  return {.symbol = symbol, .layers = power->exponent, .word = &word};
}

TermId Checker::build(const Application& application, std::span<const TermId> arguments,
                      const Source& source) {
  if (application.layers == 1) return pool_.apply(application.symbol, arguments);
  source.check(written_out_limit, pool_.size() + application.layers, application.word->offset);
  TermId term = arguments.front();
  for (std::uint32_t i = 0; i < application.layers; ++i) {
    term = pool_.apply(application.symbol, {term});
  }
  return term;
}

Symbol Checker::find_symbol(std::string_view name) const {
  if (has_parameters_ && variables_.contains(name)) return {};
  const std::vector<Symbol>& symbols = signature_.named(name);
  if (!symbols.empty()) return symbols.front();
  const auto late = scope_.late.find(name);
  return late == scope_.late.end() ? Symbol{} : late->second;
}

const std::vector<Sort>* Checker::declared_sorts(std::string_view name) const {
  for (const Variables* variables : {scope_.own, &scope_.variables}) {
    if (variables == nullptr) continue;
    if (const auto found = variables->find(name); found != variables->end()) return &found->second;
  }
  return nullptr;
}

Sort Checker::check_variable(const Name& name, std::uint32_t arity, Sort demanded) {
  auto variable = variables_.find(name.text);
  if (variable == variables_.end()) {
    Sort sort;
    if (const std::vector<Sort>* sorts = declared_sorts(name.text)) {
      sort = std::ranges::count(*sorts, demanded) != 0 ? demanded : sorts->back();
      if (sort == any_sort) sort = {};
    } else if (!scope_.undeclared_are_variables || arity > 0) {
      fail_unknown(name, arity > 0);
    }
    variable = variables_.emplace(name.text, Variable{sort}).first;
  }
  if (arity > 0) name.fail(quote(name.text) + " is a variable, and takes no arguments");
  if (!variable->second.sort) variable.value().sort = demanded;
  return variable->second.sort;
}

void Checker::check_sort(const Name& name, Sort found, const Demand& demand) const {
  if (!demand.sort || found == demand.sort) return;
  const std::string whom = demand.argument == 0 ? std::string(demand.whom) + " has"
                                                : "argument " + std::to_string(demand.argument) +
                                                      " of " + quote(demand.whom) + " needs";
  name.fail(quote(name.text) + " has sort " + signature_[found].name + ", but " + whom + " sort " +
            signature_[demand.sort].name);
}

void Checker::fail_unknown(const Name& name, bool applied) const {
  NearestName nearest = nearest_symbol(signature_, name.text);
  if (!applied) {
    for (const auto& [known, sorts] : scope_.variables) nearest.consider(known);
    for (const auto& [known, variable] : variables_) nearest.consider(known);
  }
  name.fail((applied ? "unknown symbol " : "unknown name ") + quote(name.text) + nearest.hint());
}

[[noreturn]] void fail_variable_lhs(const ParsedRule& rule, std::string_view variable) {
  rule.lhs.source->fail(rule.lhs.words.front().offset, "the left-hand side is the variable " +
                                                           quote(variable) +
                                                           ", so no term would have a normal form");
}

}  // namespace

TermId check_term(const ParsedTerm& term, const runtime::Signature& signature, const Scope& scope,
                  std::span<Parameter> parameters, automaton::TermPool& pool) {
  Checker checker(signature, scope, pool);
  for (const Parameter& parameter : parameters) checker.add_parameter(parameter);
  const TermId checked = checker.check(term).term;
  for (Parameter& parameter : parameters) parameter.sort = checker.sort_of(parameter);
  return checked;
}

void add_checked_rule(const ParsedRule& rule, const Scope& scope, automaton::RuleSet& into) {
  const Source& source = *rule.lhs.source;
  source.check(rule_limit, into.rules.size() + 1, rule.offset);
  Checker checker(into.signature, scope, into.pool);
  const auto [lhs, sort] = checker.check(rule.lhs);
  // Only a power such as `s^0(X)` hides a variable from `check_bindings`.
  if (into.pool.is_variable(lhs) && rule.lhs.words.size() > 1) {
    fail_variable_lhs(rule, into.pool.text(lhs));
  }
  automaton::Rule checked{.lhs = lhs,
                          .rhs = checker.check(rule.rhs, {sort, "the left-hand side"}).term,
                          .place = source.place(rule.offset)};
  for (const ParsedCondition& condition : rule.conditions) {
    const auto [left, left_sort] = checker.check(condition.left);
    const TermId right = checker.check(condition.right, {left_sort, "the other side"}).term;
    checked.conditions.push_back({.left = left, .right = right});
  }
  const auto kinds = check_bindings(
      rule, [&](std::string_view name) { return into.signature.named(name).empty(); });
  for (std::size_t i = 0; i < kinds.size(); ++i) checked.conditions[i].kind = kinds[i];
  into.rules.push_back(std::move(checked));
}

std::vector<automaton::Condition::Kind> check_bindings(
    const ParsedRule& rule, const std::function<bool(std::string_view)>& is_variable) {
  using Kind = automaton::Condition::Kind;
  const Source& source = *rule.lhs.source;
  const NameToken& root = rule.lhs.words.front();
  if (root.arity == 0 && is_variable(rule.lhs.name(root))) {
    fail_variable_lhs(rule, rule.lhs.name(root));
  }

  tsl::robin_set<std::string_view> bound;
  const auto is_free = [&](const ParsedTerm& term, const NameToken& word) {
    return word.arity == 0 && !bound.contains(term.name(word)) && is_variable(term.name(word));
  };
  const auto bind = [&](const ParsedTerm& pattern) {
    const std::size_t before = bound.size();
    for (const NameToken& word : pattern.words) {
      if (is_free(pattern, word)) bound.insert(pattern.name(word));
    }
    return bound.size() > before;
  };
  bool oriented = false;
  const auto use = [&](const ParsedTerm& term, const std::string& where) {
    for (const NameToken& word : term.words) {
      if (!is_free(term, word)) continue;
      source.fail(word.offset,
                  "free variable " + quote(term.name(word)) + ' ' + where +
                      (oriented ? ": neither the left-hand side nor an earlier condition binds it"
                                : ": it does not occur in the left-hand side"));
    }
  };

  bind(rule.lhs);
  std::vector<Kind> kinds;
  for (const auto& [left, relation, right] : rule.conditions) {
    oriented |= relation == Relation::reaches;
    use(left, "in a condition");
    if (relation == Relation::reaches && bind(right)) {
      kinds.push_back(Kind::matches);
    } else {
      use(right, "in a condition");
      kinds.push_back(relation == Relation::not_joinable ? Kind::unequal : Kind::equal);
    }
  }
  use(rule.rhs, "on the right");
  return kinds;
}

}  // namespace setjit::formats
