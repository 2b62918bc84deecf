#include <algorithm>
#include <chrono>
#include <unordered_map>
#include <utility>

#include <setjit/setjit.hpp>

#include "formats/first_order/declarations.hpp"
#include "formats/text/encoding.hpp"
#include "library/access.hpp"
#include "library/loading.hpp"
#include "library/rewriter.hpp"
#include "library/stopping.hpp"
#include "runtime/builtins/strings.hpp"

namespace setjit {

using automaton::TermId;
using automaton::TermPool;
using detail::Access;
using detail::Word;

namespace {

/// A host that never asks for warnings must not pay for them with memory.
constexpr std::size_t most_warnings_kept = 100;

/// Gives the engine the rules of a late symbol, which a term for any engine may have brought.
void admit(detail::Rewriter& rewriter, runtime::Symbol symbol) {
  detail::Store& store = rewriter.store();
  if (!symbol || symbol.index() < store.symbol_count()) return;
  rewriter.tidy();
  const auto start = std::chrono::steady_clock::now();
  try {
    const detail::Specification& read = store.specification();
    read.syntax->with_grown_rules(read.rules, [&](const automaton::RuleSet& grown) {
      rewriter.program()->extend(grown);
      if (const auto parts = rewriter.loaded().parts) parts->extend(grown);
      store.add_symbols(rewriter.program()->language());
    });
  } catch (const runtime::Failure& failure) {
    throw Error(failure.what());
  }
  rewriter.add_load_time(std::chrono::steady_clock::now() - start);
}

void admit(detail::Rewriter& rewriter, const TermPool& pool) {
  if (rewriter.store().symbol_count() >= rewriter.store().signature().symbol_count()) return;
  for (std::size_t i = 0; i < pool.size(); ++i) admit(rewriter, pool.symbol(TermId{i}));
}

TermId read_term(detail::Rewriter& rewriter, formats::Snippet snippet,
                 std::span<formats::Parameter> parameters, TermPool& pool) {
  detail::Store& store = rewriter.store();
  if (store.warnings().size() < most_warnings_kept) snippet.warnings = &store.warnings();
  return store.specification().syntax->read_term(snippet, store.signature(), parameters, pool);
}

template <class Terms>
Term apply_symbol(detail::Rewriter& rewriter, Symbol wanted, const Terms& arguments) {
  detail::Store& store = rewriter.store();
  const runtime::Symbol symbol = Access::symbol(store.specification(), wanted);
  const runtime::SymbolInfo& info = store.signature()[symbol];
  if (arguments.size() != info.arity()) {
    throw Error(formats::quote(info.name) + " takes " + formats::describe_arity(info.arity()) +
                ", not " + std::to_string(arguments.size()));
  }
  const std::span<const runtime::Sort> sorts = store.specification().syntax->host_arguments(info);
  std::vector<Word> words;
  words.reserve(arguments.size());
  for (const Term& argument : arguments) {
    const std::size_t index = words.size();
    words.push_back(rewriter.own(argument, sorts[index], [&] {
      return "argument " + std::to_string(index + 1) + " of " + formats::quote(info.name);
    }));
  }
  admit(rewriter, symbol);
  rewriter.tidy();
  return store.term(store.apply(symbol, words));
}

}  // namespace

Compiler default_compiler() { return jit::has_quick_compiler() ? Compiler::quick : Compiler::llvm; }

Engine::Engine(std::shared_ptr<detail::Rewriter> rewriter) : rewriter_(std::move(rewriter)) {}

detail::Rewriter& Engine::rewriter() const {
  if (!rewriter_) throw Error("the engine has been moved from");
  return *rewriter_;
}

Engine Engine::load(const Trs& trs, const Options& options) {
  if (options.optimisation < 0 || options.optimisation > 2)
    throw Error("the level of optimisation must be 0, 1 or 2");
  return Access::load(trs, options, jit::Tuning::for_level(options.optimisation));
}

Engine Access::load(const Trs& trs, Options options, const jit::Tuning& tuning) {
  const auto start = std::chrono::steady_clock::now();
  const Specification& read = specification(trs);
  if (options.strategy == Strategy::from_rules) options.strategy = read.syntax->default_strategy();
  try {
    Engine engine(std::make_shared<Rewriter>(trs, load_program(trs, options, tuning), Limits{}));
    engine.rewriter().add_load_time(std::chrono::steady_clock::now() - start);
    if (options.compilation == Compilation::ahead)
      engine.rewriter().compile_ahead(read.rules.pool, read.terms, true);
    return engine;
  } catch (const runtime::Failure& failure) {
    throw Error(failure.what());
  } catch (const std::bad_alloc&) {
    throw detail::out_of_memory();
  }
}

Engine Engine::fork() const {
  detail::Rewriter& own = rewriter();
  try {
    return Engine(
        std::make_shared<detail::Rewriter>(own.store().trs(), own.loaded(), own.limits()));
  } catch (const std::bad_alloc&) {
    throw detail::out_of_memory();
  }
}

Term Engine::parse(std::string_view text, std::string_view source, std::size_t line) {
  TermPool pool;
  const TermId term = read_term(rewriter(), {text, source, line}, {}, pool);
  return Access::from_pool(*this, pool, term);
}

std::vector<Term> Engine::given_terms() {
  const detail::Specification& specification = Access::specification(*this);
  if (specification.meta_skipped) {
    throw Error(
        "some of the terms come from a META block, which runs only with ReadOptions::run_meta");
  }
  std::vector<Term> terms;
  terms.reserve(specification.terms.size());
  for (const TermId term : specification.terms)
    terms.push_back(Access::from_pool(*this, specification.rules.pool, term));
  return terms;
}

Symbol Engine::symbol(std::string_view name) const {
  const detail::Specification& specification = Access::specification(*this);
  const auto& named = formats::find_symbols(specification.rules.signature, name);
  if (named.size() > 1) {
    throw Error(formats::quote(name) + " is overloaded; take the symbol from a parsed term");
  }
  return Access::symbol(specification, named.front());
}

Term Engine::apply(Symbol symbol, std::initializer_list<detail::TermRef> arguments) {
  return apply_symbol(rewriter(), symbol, arguments);
}

Term Engine::apply(Symbol symbol, std::span<const Term> arguments) {
  return apply_symbol(rewriter(), symbol, arguments);
}

Term Engine::variable(std::string_view name) {
  if (!Access::specification(*this).syntax->is_name(name)) {
    throw Error(formats::quote(name) + " is not a name in this rule set's format");
  }
  if (!rewriter().store().signature().named(name).empty()) {
    throw Error(formats::quote(name) + " is a symbol, so no variable can have that name");
  }
  rewriter().tidy();
  return rewriter().store().term(rewriter().store().table().variable(name));
}

Term Engine::number(std::int64_t value) {
  detail::Store& store = rewriter().store();
  if (!store.signature().has_numbers()) throw Error("these rules have no sort of numbers");
  rewriter().tidy();
  const bool is_small = runtime::smallest_small <= value && value <= runtime::largest_small;
  return store.term(is_small ? runtime::small(value) : store.literal(std::to_string(value)));
}

Term Engine::string(std::string_view characters) {
  detail::Store& store = rewriter().store();
  if (std::ranges::count(store.signature().value_types(), &runtime::string_type) == 0) {
    throw Error("these rules have no strings");
  }
  for (std::string_view rest = characters; !rest.empty();) {
    const std::size_t size = formats::first_character(rest).size;
    if (size == 0) throw Error("the string is not valid UTF-8");
    rest.remove_prefix(size);
  }
  rewriter().tidy();
  return store.term(store.literal(runtime::string_literal(characters)));
}

Term Engine::normalize(const Term& term) { return rewriter().normalize(term); }

Prepared Engine::prepare(std::string_view text, const std::vector<std::string>& parameters) {
  auto made = std::make_shared<detail::Template>();
  TermPool pool;
  std::vector<TermId> variables;
  for (const std::string& name : parameters) {
    if (std::ranges::count(parameters, name) > 1)
      throw Error("the parameter " + formats::quote(name) + " is named twice");
    made->parameters.push_back({.name = name});
    variables.push_back(pool.variable(name));
  }
  const TermId term = read_term(rewriter(), {text}, made->parameters, pool);
  admit(rewriter(), pool);
  for (const TermId part : pool.subterms(term)) {
    if (!pool.is_variable(part) || part.index() < parameters.size()) continue;
    variables.push_back(part);
    made->constants.push_back(Access::from_pool(*this, pool, part));
  }
  rewriter().compile(*made, pool, term, variables);
  if (made->constants.empty() && parameters.size() <= runtime::register_arguments &&
      rewriter().strategy() != Strategy::sabre) {
    made->direct_arity = parameters.size();
  }
  made->pool = std::move(pool);
  made->term = term;
  made->variables = std::move(variables);

  Prepared prepared;
  prepared.rewriter_ = rewriter_;
  prepared.template_ = std::move(made);
  return prepared;
}

Term Prepared::operator()(std::initializer_list<detail::TermRef> arguments) const {
  if (!rewriter_) throw Error("the prepared term has been moved from");
  return rewriter_->call(*template_, arguments);
}

Term Prepared::operator()(std::span<const Term> arguments) const {
  if (!rewriter_) throw Error("the prepared term has been moved from");
  return rewriter_->call(*template_, arguments);
}

void Engine::set_limits(const Limits& limits) { rewriter().set_limits(limits); }

Limits Engine::limits() const { return rewriter().limits(); }

void Engine::on_progress(std::function<void(const Statistics&)> report) {
  rewriter().on_progress(std::move(report));
}

std::vector<std::string> Engine::take_warnings() {
  detail::Store& store = rewriter().store();
  std::vector<std::string> warnings = std::exchange(store.warnings(), {});
  std::ranges::copy(std::exchange(rewriter().warnings(), {}), std::back_inserter(warnings));
  return warnings;
}

Statistics Engine::statistics() const { return rewriter().statistics(); }

const detail::Specification& Access::specification(const Engine& engine) {
  return engine.rewriter().store().specification();
}

Term Access::from_pool(Engine& engine, const TermPool& pool, TermId term) {
  admit(engine.rewriter(), pool);
  engine.rewriter().tidy();
  Store& store = engine.rewriter().store();
  return store.term(store.from_pool(pool, term));
}

std::string Access::ir(const Engine& engine, bool optimised) {
  if (engine.rewriter().strategy() == Strategy::sabre) {
    throw Error("the strategy sabre is interpreted, and has no IR");
  }
  return engine.rewriter().program()->ir(optimised);
}

}  // namespace setjit
