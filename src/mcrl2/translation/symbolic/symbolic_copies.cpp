#include "mcrl2/translation/symbolic/symbolic_copies.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "mcrl2/prelude/prelude.hpp"
#include "mcrl2/prelude/primitives.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/symbolic/exclusion.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// Rules are compared in pairs. Those of a symbol past so many are taken to rely on their order.
constexpr std::size_t most_rules_compared = 1000;

}  // namespace

const std::vector<std::size_t>& SymbolicCopies::order_free_rules(Symbol symbol) {
  library_.define_pending();
  const auto [entry, added] = order_free_.try_emplace(symbol);
  const std::vector<automaton::Rule>& rules = library_.rules().rules;
  const std::vector<std::size_t> own = library_.rules_of(symbol);
  if (!added && !entry->second.empty()) return entry->second;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const auto is_rival = [&](std::size_t earlier) {
      return !rules[earlier].built_in &&
             may_conflict(library_.rules(), rules[earlier], rules[own[i]]);
    };
    const bool is_compared = i < most_rules_compared || rules[own.front()].built_in;
    if (is_compared &&
        std::ranges::none_of(std::span(own).first(std::min(i, most_rules_compared)), is_rival)) {
      entry->second.push_back(own[i]);
    }
  }
  return entry->second;
}

void SymbolicCopies::add_rule(TermId lhs, TermId rhs) {
  pending_.emplace_back([=, this] { library_.add_rule(lhs, symbolic(rhs)); });
}

TermId SymbolicCopies::bear_huge_numbers(std::vector<TermId> tests, std::vector<TermId> variables) {
  const TermId answer = library_.pool().apply(library_.add_symbol("@bears", 0));
  pending_.emplace_back([=, this, tests = std::move(tests), variables = std::move(variables)] {
    const bool bears = calls_.ignores_magnitude(tests, variables);
    library_.add_rule(answer, TermBuilder(library_).truth(bears));
  });
  return answer;
}

void SymbolicCopies::add_function(Symbol head) {
  pending_.emplace_back([=, this] { define_function(head); });
}

bool SymbolicCopies::define_next() {
  if (pending_.empty()) return false;
  const std::function<void()> definition = std::move(pending_.front());
  pending_.pop_front();
  definition();
  return true;
}

// `primitives::symbolic` leads from a function value to a constant, whose own body calls the
// symbolic copy of the value's body. So a symbolic copy that was compiled at load can apply a
// lambda that is typed later.
void SymbolicCopies::define_function(Symbol head) {
  automaton::TermPool& pool = library_.pool();
  const Symbol body = attributes_of(library_.signature()[head]).body;
  std::vector<TermId> arguments = numbered_variables(pool, "x", library_.signature()[body].arity());
  const TermId rhs = symbolic(pool.apply(body, arguments));
  const Symbol constant = library_.add_symbol("@symbolic", 0);
  const Symbol forward = library_.add_symbol("@symbolic", arguments.size() + 1);
  edit_attributes(library_.rules().signature.edit(head)).symbolic = constant;
  edit_attributes(library_.rules().signature.edit(constant)).body = forward;
  arguments.insert(arguments.begin(), pool.apply(constant));
  library_.add_rule(pool.apply(forward, arguments), rhs);
}

/// The helper with the further equations of an operation on unknown numbers, or nothing.
std::string_view SymbolicCopies::open_arithmetic(Symbol symbol) const {
  const Instance* instance = library_.instance_of(symbol);
  if (instance == nullptr) return {};
  const Operation& operation = *instance->operation;
  if (operation.name == "#") return operation.is_on_demand() ? "" : "_open_length";
  if (operation.name == "max") return "_open_max";
  if (operation.name == "min") return "_open_min";
  if (operation.builtin == nullptr ||
      (operation.is_generic() && (!instance->first.numeric() || instance->first.depth > 0))) {
    return {};
  }
  for (const auto& [name, helper] : {std::pair{"+", "_open_sum"},
                                     {"-", "_open_difference"},
                                     {"*", "_open_product"},
                                     {"div", "_open_quotient"},
                                     {"==", "_open_equal"},
                                     {"<", "_open_less"},
                                     {"<=", "_open_at_most"}}) {
    if (operation.name == name) return helper;
  }
  return {};
}

Symbol SymbolicCopies::symbolic(Symbol symbol) {
  if (const auto known = copies_.find(symbol); known != copies_.end()) return known->second;
  const Instance* instance = library_.instance_of(symbol);
  if (instance != nullptr && instance->operation->role == Operation::Role::lazy &&
      symbol != library_.shared(*instance->operation)) {
    return symbolic(library_.shared(*instance->operation));
  }
  runtime::SymbolInfo info = library_.signature()[symbol];
  const bool is_application = info.builtin == &primitives::apply && info.name == application_name;
  const bool is_report = info.builtin == &primitives::warn;
  if (symbol == library_.qlimit() ||
      (!is_application && !is_report && library_.rules_of(symbol).empty() &&
       open_arithmetic(symbol).empty())) {
    return copies_[symbol] = symbol;
  }
  if (is_application || is_report) info.builtin = nullptr;
  // A constructor with equations may equal another one.
  info.distinct = false;
  edit_attributes(info).body = edit_attributes(info).symbolic = {};
  const Symbol copy = library_.add_symbol(std::move(info));
  copies_[symbol] = copies_[copy] = copy;
  pending_.emplace_back([=, this] { define(symbol, copy); });
  return copy;
}

TermId SymbolicCopies::symmetric(Symbol symbol, std::span<const TermId> operands) {
  const Instance* instance = library_.instance_of(symbol);
  const std::string_view name = instance == nullptr ? "" : instance->operation->name;
  if (name != "&&" && name != "||" && name != "=>") return {};
  const Symbol helper = library_.helper(name == "&&" ? "_both" : "_either", 2);
  library_.define_pending();
  automaton::TermPool& pool = library_.pool();
  const TermId first = name == "=>"
                           ? pool.apply(symbolic(library_.shared(operation("!", 1))), {operands[0]})
                           : operands[0];
  return pool.apply(symbolic(helper), {first, operands[1]});
}

TermId SymbolicCopies::symbolic(TermId term, Symbol conjunction) {
  library_.define_pending();
  automaton::TermPool& pool = library_.pool();
  std::unordered_map<TermId, TermId> copies;
  std::unordered_set<TermId> guarded;  // Those that may end only because of the tests before them.
  std::vector<TermId> arguments;
  for (const TermId part : pool.subterms(term)) {
    Symbol symbol = pool.symbol(part);
    if (!symbol) {
      copies[part] = part;
      continue;
    }
    arguments.clear();
    for (const TermId argument : pool.arguments(part)) {
      arguments.push_back(copies.at(argument));
      if (guarded.contains(argument)) guarded.insert(part);
    }
    if (calls_.may_recurse(symbol)) guarded.insert(part);
    if (conjunction && symbol == library_.shared(operation("&&", 2))) symbol = conjunction;
    const bool is_free = arguments.size() == 2 && !guarded.contains(pool.arguments(part).back()) &&
                         !pool.is_variable(pool.arguments(part).back());
    const TermId both_ways = is_free ? symmetric(symbol, arguments) : TermId{};
    copies[part] = both_ways ? both_ways : pool.apply(symbolic(symbol), arguments);
  }
  return copies.at(term);
}

Symbol SymbolicCopies::bounded_by_sort(Symbol symbol, Symbol copy) {
  const Function* function = library_.declarations().function_of(symbol);
  if (function == nullptr || function->is_projection || function->parameters.empty() ||
      (function->result != nat_sort && function->result != pos_sort)) {
    return copy;
  }
  automaton::TermPool& pool = library_.pool();
  const std::vector<TermId> arguments = numbered_variables(pool, "x", function->parameters.size());
  const Symbol inner = library_.add_symbol(library_.signature()[copy]);
  copies_[inner] = inner;
  const Symbol name = library_.add_symbol("@result", arguments.size());
  const Symbol at_least = library_.helper("_at_least", 3);
  library_.define_pending();
  const TermId least = TermBuilder(library_).number(function->result == pos_sort ? "1" : "0");
  library_.add_rule(pool.apply(copy, arguments),
                    pool.apply(symbolic(at_least),
                               {pool.apply(inner, arguments), least, pool.apply(name, arguments)}));
  return inner;
}

void SymbolicCopies::copy_rule(automaton::Rule rule, Symbol copy, Symbol conjunction) {
  automaton::TermPool& pool = library_.pool();
  std::vector<TermId> patterns(pool.arguments(rule.lhs).begin(), pool.arguments(rule.lhs).end());
  for (TermId& pattern : patterns) pattern = symbolic(pattern);
  rule.lhs = pool.apply(copy, patterns);
  rule.rhs = symbolic(rule.rhs, conjunction);
  for (auto& [kind, left, right] : rule.conditions) {
    left = symbolic(left);
    right = symbolic(right);
  }
  rule.built_in = true;
  library_.rules().rules.push_back(std::move(rule));
}

void SymbolicCopies::define(Symbol symbol, Symbol copy) {
  TermBuilder builder(library_);
  std::vector<std::size_t> rules = order_free_rules(symbol);
  const Instance* instance = library_.instance_of(symbol);
  if (instance != nullptr && instance->operation->role == Operation::Role::lazy) rules.resize(2);
  if (const std::string_view helper = open_arithmetic(symbol); !helper.empty()) {
    const Symbol further = library_.helper(helper, library_.signature()[symbol].arity());
    library_.define_pending();
    std::ranges::copy(library_.rules_of(further), std::back_inserter(rules));
  }
  // Two values differ as soon as any two of their fields do.
  const bool compares = instance != nullptr && instance->operation->name == "==";
  const Symbol both = compares ? library_.helper("_both", 2) : Symbol{};
  const Symbol carrier = bounded_by_sort(symbol, copy);
  for (const std::size_t index : rules) {
    const automaton::Rule rule = library_.rules().rules[index];
    copy_rule(rule, carrier, rule.built_in ? both : Symbol{});
  }

  if (library_.signature()[symbol].builtin != &primitives::apply) return;
  std::vector<TermId> arguments =
      numbered_variables(library_.pool(), "x", library_.signature()[symbol].arity());
  const TermId lhs = library_.pool().apply(copy, arguments);
  arguments.insert(arguments.begin(), builder.helper("_symbolic", {arguments.front()}));
  library_.add_rule(lhs,
                    library_.pool().apply(library_.helper("_call", arguments.size()), arguments));
}

}  // namespace setjit::mcrl2
