#include "explore/successors/compiled_process.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "explore/input/process_checker.hpp"
#include "explore/successors/unrolling.hpp"
#include "library/rewriter.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::explore {
namespace {

using ParameterSlots = std::unordered_map<TermId, Slot>;

/// Each test costs a state of the automaton, as large as the pattern. By this many, the others
/// would seldom rule out a summand.
constexpr std::size_t most_tests_in_a_pattern = 64;

/// Reads the pattern off a condition.
class PatternFinder {
public:
  PatternFinder(mcrl2::DataLanguage& data, const ParameterSlots& slots)
      : signature_(data.rules().signature), pool_(data.rules().pool), slots_(slots) {
    const TermId any = data.rules().pool.variable("b");
    conjunction_ = pool_.symbol(data.operation("&&", mcrl2::bool_sort, std::array{any, any}));
    negation_ = pool_.symbol(data.operation("!", mcrl2::bool_sort, std::array{any}));
    for (const automaton::Rule& rule : data.rules().rules) defined_.insert(pool_.symbol(rule.lhs));
  }

  // A test need not come first: `b && false` is false even where `b` is stuck.
  StatePattern pattern(TermId condition) const {
    const auto is_conjunction = [&](TermId part, std::uint32_t) {
      return pool_.symbol(part) == conjunction_;
    };
    StatePattern pattern;
    for (const TermId conjunct : pool_.subterms({&condition, 1}, is_conjunction)) {
      if (pattern.size() < most_tests_in_a_pattern) add_test(conjunct, pattern);
    }
    return pattern;
  }

private:
  /// Takes `b`, `!b`, `p == constant` and `constant == p`.
  void add_test(TermId conjunct, StatePattern& pattern) const {
    const auto add = [&](TermId parameter, std::optional<Word> constant) {
      const auto slot = slots_.find(parameter);
      if (slot != slots_.end() && constant) pattern.emplace(slot->second, *constant);
    };
    const Symbol symbol = pool_.symbol(conjunct);
    const std::span<const TermId> arguments = pool_.arguments(conjunct);
    if (!symbol) {
      add(conjunct, runtime::constant(signature_.truth_value(true)));
    } else if (symbol == negation_) {
      add(arguments[0], runtime::constant(signature_.truth_value(false)));
    } else if (signature_[symbol].builtin == &runtime::builtins::equal) {
      add(arguments[0], as_constant(arguments[1]));
      add(arguments[1], as_constant(arguments[0]));
    }
  }

  std::optional<Word> as_constant(TermId term) const {
    constexpr std::size_t digits_of_a_small_integer = 18;
    const Symbol symbol = pool_.symbol(term);
    if (!symbol || defined_.contains(symbol)) return std::nullopt;
    const runtime::SymbolInfo& info = signature_[symbol];
    if (info.literal && info.name.size() <= digits_of_a_small_integer)
      return runtime::small(std::stoll(info.name));
    if (info.distinct && info.arity() == 0) return runtime::constant(symbol);
    return std::nullopt;
  }

  const runtime::Signature& signature_;
  const automaton::TermPool& pool_;
  const ParameterSlots& slots_;
  Symbol conjunction_;
  Symbol negation_;
  std::unordered_set<Symbol> defined_;
};

/// Turns summands into the terms of their answers while the model is read, and those into
/// functions once it is loaded.
class ProcessCompiler {
public:
  explicit ProcessCompiler(const Tuning& tuning) : tuning_(tuning) {}

  void build_terms(ProcessTerms process, mcrl2::DataLanguage& data) {
    process_ = std::move(process);
    for (std::size_t i = 0; i < process_.parameters.size(); ++i)
      slots_[process_.parameters[i].variable] = Slot{i};
    simplify_summands(data);
    add_answer_symbols(data.rules());

    const PatternFinder finder(data, slots_);
    automaton::TermPool& pool = data.rules().pool;
    const auto step = [&](const std::vector<TermId>& results) {
      return pool.apply(steps_.at(results.size()), results);
    };
    for (const Summand& summand : process_.summands) {
      patterns_.push_back(tuning_.filtering ? finder.pattern(summand.condition) : StatePattern());
      answers_.push_back(data.solutions(summand.variables, summand.condition,
                                        step(summand.results()), symbols_.list));
    }
    initial_ =
        pool.apply(symbols_.list.cons, {step(process_.initial), pool.apply(symbols_.list.nil)});
  }

  CompiledProcess finish(Engine engine, const ParsedProcess& parsed) && {
    CompiledProcess compiled{.engine = std::move(engine),
                             .source = parsed.source,
                             .actions = process_.actions,
                             .answers = symbols_,
                             .patterns = std::move(patterns_),
                             .tuning = tuning_};
    for (const ProcessTerms::Parameter& parameter : process_.parameters) {
      compiled.parameter_names.push_back(parameter.name);
      compiled.parameter_sorts.push_back(parameter.sort);
    }
    compiled.initial =
        prepare(compiled.engine, {.offset = parsed.text.initial.name.offset}, initial_);
    for (std::size_t i = 0; i < process_.initial.size(); ++i)
      compiled.initial.writes.emplace_back(i);
    for (std::size_t i = 0; i < answers_.size(); ++i)
      compiled.summands.push_back(prepare(compiled.engine, process_.summands[i], answers_[i]));

    std::vector<TermId> known{initial_};
    known.insert(known.end(), answers_.begin(), answers_.end());
    detail::Rewriter& rewriter = detail::Access::rewriter(compiled.engine);
    rewriter.compile_ahead(rewriter.store().specification().rules.pool, known, false);
    return compiled;
  }

private:
  void simplify_summands(mcrl2::DataLanguage& data) {
    if (tuning_.unrolling) {
      Unroller unroller(data);
      for (const Summand& summand : std::exchange(process_.summands, {}))
        std::ranges::move(unroller.unroll(summand), std::back_inserter(process_.summands));
    }
    for (Summand& summand : process_.summands) remove_unused(summand, process_, data.rules().pool);
  }

  void add_answer_symbols(automaton::RuleSet& rules) {
    symbols_.list = {.cons = add_constructor(rules, "more", 2),
                     .nil = add_constructor(rules, "done", 0),
                     .undecided = add_constructor(rules, "undecided", 1),
                     .unfinished = add_constructor(rules, "unfinished", 0)};
    const auto add_step = [&](std::size_t arity) {
      if (!steps_.contains(arity)) steps_[arity] = add_constructor(rules, "step", arity);
    };
    add_step(process_.initial.size());
    for (const Summand& summand : process_.summands) add_step(summand.results().size());
    symbols_.first = symbols_.list.cons;
    symbols_.end = Symbol{rules.signature.symbol_count()};
  }

  CompiledSummand prepare(const Engine& engine, const Summand& summand, TermId answer) const {
    const automaton::TermPool& pool = detail::Access::specification(engine).rules.pool;
    CompiledSummand compiled{.offset = summand.offset,
                             .condition = summand.condition,
                             .answer = OpenTerm(pool, answer),
                             .action_count = static_cast<std::uint32_t>(summand.actions.size())};
    const std::vector<TermId>& variables = compiled.answer.variables();
    for (const TermId variable : variables) compiled.reads.push_back(slots_.at(variable));
    for (const Assignment& assignment : summand.assignments)
      compiled.writes.push_back(assignment.parameter);
    compiled.function =
        detail::Access::rewriter(engine).program()->prepare(pool, answer, variables);
    return compiled;
  }

  const Tuning& tuning_;
  ProcessTerms process_;
  ParameterSlots slots_;
  AnswerSymbols symbols_;
  std::map<std::size_t, Symbol> steps_;  ///< By arity.
  std::vector<TermId> answers_;          ///< By summand, as is `patterns_`.
  std::vector<StatePattern> patterns_;
  TermId initial_;
};

}  // namespace

CompiledProcess compile_process(const ParsedProcess& parsed,
                                const std::vector<std::string>& additions, const Options& options,
                                const Tuning& tuning) {
  ProcessCompiler compiler(tuning);
  const auto add_process = [&](mcrl2::DataLanguage& data) {
    compiler.build_terms(check_process(parsed.text, *parsed.source, data), data);
  };
  const Trs trs = detail::Access::trs(
      mcrl2::read(parsed.source, sorts_in(parsed.text), add_process, additions));
  CompiledProcess compiled = std::move(compiler).finish(Engine::load(trs, options), parsed);
  compiled.warnings = trs.warnings();
  if (options.log) {
    options.log("the process has " + std::to_string(compiled.parameter_names.size()) +
                " parameters and " + std::to_string(compiled.summands.size()) + " summands to run");
  }
  return compiled;
}

}  // namespace setjit::explore
