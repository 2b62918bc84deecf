#include "mcrl2/translation/symbolic/simplifier.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mcrl2/translation/symbolic/call_graph.hpp"
#include "mcrl2/translation/symbolic/symbolic_copies.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// Functions may call each other several times, so the term can grow with each level.
constexpr std::size_t most_calls_unfolded = 256;
constexpr std::size_t most_levels_unfolded = 8;

class Simplifier {
public:
  explicit Simplifier(Library& library)
      : library_(library), pool_(library.pool()), builder_(library) {}

  TermId simplify(TermId term) {
    for (std::size_t level = 0; level <= most_levels_unfolded; ++level) {
      const std::size_t before = unfolded_;
      term = pass(term, level < most_levels_unfolded);
      if (unfolded_ == before) break;
    }
    return term;
  }

private:
  TermId pass(TermId term, bool unfolds) {
    std::unordered_map<TermId, TermId> done;
    std::vector<TermId> arguments;
    for (const TermId part : pool_.subterms(term)) {
      arguments.clear();
      for (const TermId argument : pool_.arguments(part)) arguments.push_back(done.at(argument));
      const Symbol symbol = pool_.symbol(part);
      TermId result = symbol ? fold(name(part), arguments) : part;
      if (!result && arguments.size() == 2) result = compute(symbol, arguments[0], arguments[1]);
      if (!result && unfolds) result = unfold(pool_.apply(symbol, arguments));
      done[part] = result ? result : pool_.apply(symbol, arguments);
    }
    return done.at(term);
  }

  std::string_view name(TermId term) const {
    const Instance* instance = library_.instance_of(pool_.symbol(term));
    return instance == nullptr ? "" : instance->operation->name;
  }

  /// The complement of a set has the same name.
  bool is_negation(TermId term) const {
    return name(term) == "!" && !library_.instance_of(pool_.symbol(term))->operation->is_generic();
  }

  TermId negation(TermId term) {
    if (term == yes_ || term == no_) return term == yes_ ? no_ : yes_;
    return is_negation(term) ? pool_.arguments(term)[0] : builder_.apply("!", bool_sort, {term});
  }

  /// These give nothing where no law applies.
  TermId fold(std::string_view operation, std::span<const TermId> x) {
    if (operation == "!") return x[0] == yes_ || x[0] == no_ ? negation(x[0]) : TermId{};
    if (operation == "&&") return fold_connective(x[0], x[1], no_);
    if (operation == "||") return fold_connective(x[0], x[1], yes_);
    if (operation == "=>") return fold_connective(negation(x[0]), x[1], yes_);
    if (operation == "if" && (x[0] == yes_ || x[1] == x[2])) return x[1];
    if (operation == "if" && x[0] == no_) return x[2];
    if ((operation == "==" || operation == "<=") && x[0] == x[1]) return yes_;
    return operation == "<" && x[0] == x[1] ? no_ : TermId{};
  }

  TermId fold_connective(TermId a, TermId b, TermId decisive) {
    if (a == decisive || b == decisive || a == negation(b)) return decisive;
    if (a == negation(decisive)) return b;
    return b == negation(decisive) || a == b ? a : TermId{};
  }

  std::optional<std::int64_t> small_number(TermId term) const {
    if (!pool_.symbol(term) || !library_.signature()[pool_.symbol(term)].literal) return {};
    const std::string& digits = library_.signature()[pool_.symbol(term)].name;
    std::int32_t value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc{})
      return {};
    return value;
  }

  TermId compute(Symbol symbol, TermId left, TermId right) {
    namespace builtins = runtime::builtins;
    const runtime::Builtin* builtin = library_.signature()[symbol].builtin;
    const auto is_free = [&](TermId term) {
      return pool_.symbol(term) && library_.signature()[pool_.symbol(term)].distinct &&
             library_.rules_of(pool_.symbol(term)).empty();
    };
    if (builtin == &builtins::equal && is_free(left) && is_free(right) &&
        pool_.symbol(left) != pool_.symbol(right)) {
      return no_;
    }
    const std::optional<std::int64_t> a = small_number(left);
    const std::optional<std::int64_t> b = small_number(right);
    if (!a || !b) return {};
    if (builtin == &builtins::equal) return builder_.truth(*a == *b);
    if (builtin == &builtins::less) return builder_.truth(*a < *b);
    if (builtin == &builtins::less_equal) return builder_.truth(*a <= *b);
    if (builtin == &builtins::add) return builder_.number(std::to_string(*a + *b));
    if (builtin == &builtins::subtract) return builder_.number(std::to_string(*a - *b));
    if (builtin == &builtins::multiply) return builder_.number(std::to_string(*a * *b));
    if (*a < 0 || *b <= 0) return {};
    if (builtin == &builtins::divide) return builder_.number(std::to_string(*a / *b));
    return builtin == &builtins::modulo ? builder_.number(std::to_string(*a % *b)) : TermId{};
  }

  /// A recursion is followed only where it takes an argument apart, since only then does it end.
  TermId unfold(TermId call) {
    const Symbol symbol = pool_.symbol(call);
    const Instance* instance = library_.instance_of(symbol);
    const bool is_first_order = instance == nullptr
                                    ? library_.declarations().function_of(symbol) != nullptr
                                    : !library_.signature()[symbol].internal;
    if (!is_first_order || unfolded_ == most_calls_unfolded) return {};
    for (const std::size_t index : library_.symbolic_copies().order_free_rules(symbol)) {
      const automaton::Rule rule = library_.rules().rules[index];
      std::unordered_map<TermId, TermId> values;
      if (!match_as_written(pool_, rule.lhs, call, values)) continue;
      const auto holds = [&](const automaton::Condition& condition) {
        return pass(pool_.copy(pool_, condition.left, values), false) ==
               pass(pool_.copy(pool_, condition.right, values), false);
      };
      const auto is_variable = [&](TermId pattern) { return pool_.is_variable(pattern); };
      if (!std::ranges::all_of(rule.conditions, holds) ||
          (std::ranges::all_of(pool_.arguments(rule.lhs), is_variable) &&
           CallGraph(library_).reaches(rule.rhs, symbol))) {
        continue;
      }
      ++unfolded_;
      return pool_.copy(pool_, rule.rhs, values);
    }
    return {};
  }

  Library& library_;
  automaton::TermPool& pool_;
  TermBuilder builder_;
  TermId yes_ = builder_.truth(true);
  TermId no_ = builder_.truth(false);
  std::size_t unfolded_ = 0;
};

}  // namespace

bool match_as_written(const automaton::TermPool& pool, TermId pattern, TermId term,
                      std::unordered_map<TermId, TermId>& values) {
  for (std::vector<std::pair<TermId, TermId>> pairs{{pattern, term}}; !pairs.empty();) {
    const auto [wanted, found] = pairs.back();
    pairs.pop_back();
    if (pool.is_variable(wanted)) {
      if (values.emplace(wanted, found).first->second != found) return false;
      continue;
    }
    if (pool.symbol(wanted) != pool.symbol(found)) return false;
    for (std::size_t i = 0; i < pool.arguments(wanted).size(); ++i) {
      pairs.emplace_back(pool.arguments(wanted)[i], pool.arguments(found)[i]);
    }
  }
  return true;
}

TermId simplified(Library& library, TermId term) { return Simplifier(library).simplify(term); }

}  // namespace setjit::mcrl2
