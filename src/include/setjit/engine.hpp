#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/export.hpp>
#include <setjit/term.hpp>
#include <setjit/trs.hpp>

namespace setjit {

namespace detail {
class Rewriter;
struct Template;
}  // namespace detail

enum class Strategy {
  outermost,
  innermost,  ///< The paper's SIRE.
  sabre,      ///< The paper's SABRE, interpreted.
  /// Like `outermost`, but a pattern sees a subterm only once no rule can change that subterm's
  /// root.
  lazy,
  /// What the line `strategy` of plain rules says, and otherwise `outermost`.
  from_rules,
};

/// What `Engine::load` compiles. Anything else is compiled when a rewrite first reaches it.
enum class Compilation {
  /// Within a budget of some milliseconds: what the terms that came with the rules can reach, and
  /// then the other rules.
  ahead,
  on_demand,  ///< Nothing.
  complete,   ///< All of the rules, and each prepared term, optimised.
};

/// What makes a function's first code. The code that runs often is always made by LLVM.
enum class Compiler {
  quick,  ///< setjit's own code generator, for x86-64.
  llvm,   ///< LLVM's back end.
};

/// `quick` where this build has it.
SETJIT_API Compiler default_compiler();

struct Options {
  Strategy strategy = Strategy::from_rules;
  /// 0 compiles the rules as written, 1 also optimises the rules, and 2 also recompiles hot code
  /// with LLVM's optimiser. The results are the same.
  int optimisation = 2;
  /// Tells perf and gdb the names of generated functions.
  bool debug_symbols = false;
  /// Receives a line for each phase of loading and compiling, on a thread that is using the engine.
  std::function<void(std::string_view)> log{};
  /// The most cases that a quantifier of mCRL2 may try where its sort is infinite and its bounds
  /// cannot be read. Zero for no limit.
  std::uint64_t qlimit = 1000;
  Compilation compilation = Compilation::ahead;
  /// Optimise hot code on a second thread. Without one, a rewrite pauses for that.
  bool background_thread = true;
  /// Keep the counts that `Engine::profile` gives. Rewriting is then somewhat slower.
  bool profile = false;
  /// Calls of the symbols with these names normalise their arguments first, and remember their
  /// results.
  std::vector<std::string> memo{};
  Compiler compiler = default_compiler();
};

/// Bounds on each single rewrite. Reaching one throws `Stopped`.
struct Limits {
  std::optional<std::uint64_t> max_steps{};
  std::optional<std::chrono::duration<double>> timeout{};
  /// Bytes for an engine's terms and stack. Unset, it is `default_max_memory()`.
  std::optional<std::size_t> max_memory{};
  /// Cancels from another thread.
  std::stop_token stop{};
};

/// A share of the memory that the machine, or this process's cgroup, has.
SETJIT_API std::size_t default_max_memory();

/// Totals since an engine was loaded or forked.
struct Statistics {
  double load_seconds = 0;     ///< Building the automaton, and all compilation waited for.
  double rewrite_seconds = 0;  ///< Prepared calls of under some thousand steps are not timed.
  std::uint64_t steps = 0;
  std::size_t states = 0;      ///< States of the automaton built so far.
  std::size_t bytes = 0;       ///< Terms and stack now.
  std::size_t peak_bytes = 0;  ///< Terms and stack at their largest.
  std::uint64_t collections = 0;
};

/// Where the work went, since an engine was loaded or forked.
struct Profile {
  struct Rule {
    std::uint64_t fired = 0;
    std::vector<std::uint64_t> failed{};  ///< For each of its conditions.
  };

  std::vector<Rule> rules{};  ///< In reading order.
  std::uint64_t built_in_steps = 0;
  std::uint64_t inspections = 0;  ///< The symbols that states of the automaton have read.
};

/// An open term, compiled once. It rewrites on the engine that prepared it, and keeps that alive.
class SETJIT_API Prepared {
public:
  /// The normal form, with `arguments` for the parameters.
  Term operator()(std::initializer_list<detail::TermRef> arguments = {}) const;
  Term operator()(std::span<const Term> arguments) const;

private:
  friend class Engine;
  Prepared() = default;

  std::shared_ptr<detail::Rewriter> rewriter_;
  std::shared_ptr<const detail::Template> template_;
};

/// Compiled rules and a heap of terms. One thread at a time may use an engine.
class SETJIT_API Engine {
public:
  static Engine load(const Trs& trs, const Options& options = {});

  Engine(Engine&&) noexcept = default;
  Engine& operator=(Engine&&) noexcept = default;

  /// An engine for another thread, with the same code and limits and a heap of its own.
  Engine fork() const;

  /// Reads a term in the syntax of the rule set. `source` and `line` place it in an error.
  Term parse(std::string_view text, std::string_view source = "<term>", std::size_t line = 1);
  /// The terms that came with the rules, such as REC's EVAL section.
  std::vector<Term> given_terms();

  /// The one symbol of that name; an `Error` where there is none, or several.
  Symbol symbol(std::string_view name) const;
  Term apply(Symbol symbol, std::initializer_list<detail::TermRef> arguments = {});
  Term apply(Symbol symbol, std::span<const Term> arguments);
  /// An opaque constant. Its name is one that the format can write, and that no symbol has.
  Term variable(std::string_view name);
  Term number(std::int64_t value);
  /// A string of plain rules. `characters` is UTF-8, without quotes or escapes.
  Term string(std::string_view characters);
  /// This engine's copy of a term from any other. Across rule sets, symbols go by their names.
  Term adopt(const Term& term);

  Term normalize(const Term& term);
  Prepared prepare(std::string_view text, const std::vector<std::string>& parameters);

  /// The warnings about the terms read and rewritten since the last call: an ambiguous overload,
  /// or a quantifier that `Options::qlimit` left undecided.
  std::vector<std::string> take_warnings();

  void set_limits(const Limits& limits);
  Limits limits() const;
  /// `report` is called some ten times a second during a long rewrite, and must not use the engine.
  void on_progress(std::function<void(const Statistics&)> report);
  Statistics statistics() const;
  /// An `Error` without `Options::profile`.
  Profile profile() const;

private:
  friend struct detail::Access;
  explicit Engine(std::shared_ptr<detail::Rewriter> rewriter);
  detail::Rewriter& rewriter() const;

  std::shared_ptr<detail::Rewriter> rewriter_;
};

}  // namespace setjit
