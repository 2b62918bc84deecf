#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include <setjit/engine.hpp>

#include "automaton/interpreters/budget.hpp"
#include "automaton/interpreters/step.hpp"
#include "jit/tiers/program.hpp"
#include "library/access.hpp"
#include "library/loading.hpp"
#include "library/store.hpp"
#include "runtime/machine.hpp"

namespace setjit::detail {

class Interpreters;

/// The implementation of `Prepared`.
struct Template {
  runtime::FunctionId function;
  /// For arguments in normal form: the same, or the function in the code for a convergent part.
  runtime::Code* direct_code = nullptr;
  runtime::FunctionId direct_function;
  std::vector<formats::Parameter> parameters;
  std::vector<Term> constants;  ///< The term's other variables, passed after the parameters.
  /// The number of parameters, if a call can pass them straight in registers: there are no
  /// `constants`, and the strategy is native.
  std::size_t direct_arity = SIZE_MAX;
  // The term itself, for a strategy that is interpreted.
  automaton::TermPool pool;
  automaton::TermId term;
  std::vector<automaton::TermId> variables;
};

/// The implementation of `Engine`: code that its forks share, and a store and a machine of its own.
class Rewriter : public std::enable_shared_from_this<Rewriter> {
public:
  Rewriter(const Trs& trs, Loaded loaded, const Limits& limits);

  Store& store() { return *store_; }
  const std::shared_ptr<jit::Program>& program() const { return program_; }
  std::set<std::string>& warnings() { return machine_.warnings(); }
  Loaded loaded() const { return {program_, parts_, options_}; }
  Strategy strategy() const { return strategy_; }
  /// Whether the present rewrite runs code in which patterns match thunks.
  bool takes_single_steps() const {
    return strategy_ == Strategy::outermost && program_->matches_thunks() &&
           machine_.uses(*program_);
  }

  /// The word of a term of this engine; an `Error` for any other.
  Word own(const Term& term) const {
    if (Access::store(term) != store_.get()) refuse_foreign(term);
    return Access::handle(term);
  }
  /// Like `own`, for the argument that `role` describes.
  template <class Role>
  Word own(const Term& term, runtime::Sort sort, Role role) const {
    const Word word = own(term);
    if (!store_->fits(word, sort)) refuse_sort(term, sort, role());
    return word;
  }

  /// Frees terms that nobody holds, if that is due. Comes before anything is added to the store.
  void tidy() {
    if (machine_.is_running() || is_interpreting_) refuse_reentry();
    store_->tidy();
  }
  Term normalize(const Term& term);
  /// As `Program::compile_ahead`, for the calls in these terms. The time counts as load.
  void compile_ahead(const automaton::TermPool& pool, std::span<const automaton::TermId> known,
                     bool others_may_follow);
  /// The same for the symbols of such terms.
  void compile_ahead(std::span<const runtime::Symbol> known, bool others_may_follow);
  /// Sets the functions of a prepared term.
  void compile(Template& prepared, const automaton::TermPool& pool, automaton::TermId term,
               std::span<const automaton::TermId> variables);
  /// `Terms` holds `Term`s or `TermRef`s.
  template <class Terms>
  [[gnu::always_inline]] inline Term call(const Template& prepared, const Terms& arguments);

  using Interpretation = std::function<void(Interpreters&, automaton::interpreters::Budget&)>;
  /// Runs an interpreter under the limits. Only a reentrant one may use the engine meanwhile.
  void interpret(bool is_reentrant, const Interpretation& run);
  /// Like `normalize`, interpreted. `observer` may be empty only for `Strategy::sabre`.
  Term trace(const Term& term, const automaton::interpreters::Observer& observer);
  /// The normal form by native code. Frees no term, so an interpreter may ask for it.
  Word run_native(Word term);

  void set_limits(const Limits& limits);
  const Limits& limits() const { return limits_; }
  std::size_t most_bytes() const { return machine_.bounds().bytes; }
  void on_progress(std::function<void(const Statistics&)> report);
  void add_load_time(runtime::Seconds time) { loading_ += time; }
  Statistics statistics() const;
  /// As `automaton::ProfileLayout` has them. Empty without a profile.
  std::span<const std::uint64_t> profile_counts() const { return profile_counts_; }

private:
  template <class Terms>
  [[gnu::noinline]] Term call_slowly(const Template& prepared, const Terms& arguments);
  [[noreturn]] void refuse_sort(const Term& term, runtime::Sort sort,
                                const std::string& role) const;
  [[noreturn]] static void refuse_foreign(const Term& term);
  [[noreturn]] static void refuse_reentry();
  [[noreturn]] static void refuse_count(std::size_t wanted, std::size_t given);
  /// Throws the exception being handled as the library's own.
  [[noreturn]] void rethrow();
  void report_progress(const std::function<void(const Statistics&)>& report);
  /// The prepared term with values for its variables, not rewritten.
  Term instantiate(const Template& prepared, std::span<const Word> values);
  std::size_t state_count() const;

  std::shared_ptr<jit::Program> program_;
  std::shared_ptr<Parts> parts_;
  std::shared_ptr<const Options> options_;
  Store::Owner store_;
  Strategy strategy_;
  Limits limits_;
  runtime::Machine machine_;
  std::optional<automaton::ProfileLayout> profile_layout_;
  std::vector<std::uint64_t> profile_counts_;
  runtime::Seconds loading_{};
  std::vector<Word> words_;  ///< The arguments of a slow call.
  std::function<void()> report_;
  std::shared_ptr<Rewriter> last_owner_;  ///< This object itself, during a report of progress.
  std::shared_ptr<Interpreters> interpreters_;
  runtime::Counters interpreted_;
  bool is_interpreting_ = false;
};

template <class Terms>
Term Rewriter::call(const Template& prepared, const Terms& arguments) {
  if (arguments.size() != prepared.direct_arity) return call_slowly(prepared, arguments);
  tidy();
  const formats::Parameter* const parameters = prepared.parameters.data();
  for (std::size_t i = 0; const Term& argument : arguments) {
    const Word word = Access::handle(argument);
    if (Access::store(argument) != store_.get() || !store_->is_value_of(word, parameters[i].sort))
      return call_slowly(prepared, arguments);
    machine_.pass(i++, word);
  }
  try {
    if (parts_) machine_.use(*prepared.direct_code);
    return store_->term(machine_.apply(prepared.direct_function));
  } catch (...) {
    rethrow();
  }
}

template <class Terms>
Term Rewriter::call_slowly(const Template& prepared, const Terms& arguments) {
  if (arguments.size() != prepared.parameters.size())
    refuse_count(prepared.parameters.size(), arguments.size());
  tidy();
  words_.clear();
  for (const Term& argument : arguments) {
    const formats::Parameter& parameter = prepared.parameters[words_.size()];
    words_.push_back(
        own(argument, parameter.sort, [&] { return "the parameter " + parameter.name; }));
  }
  for (const Term& constant : prepared.constants) words_.push_back(Access::handle(constant));
  if (strategy_ == Strategy::sabre) return normalize(instantiate(prepared, words_));
  try {
    const bool is_normal = std::ranges::all_of(
        words_, [&](Word word) { return program_->language().is_normal(word); });
    machine_.use(is_normal ? *prepared.direct_code : *program_);
    return store_->term(
        machine_.apply(is_normal ? prepared.direct_function : prepared.function, words_));
  } catch (...) {
    rethrow();
  }
}

}  // namespace setjit::detail
