#include "explore/explorer.hpp"

#include <set>
#include <utility>

#include "explore/successors/process_successors.hpp"
#include "library/rewriter.hpp"
#include "library/stopping.hpp"

namespace setjit {
namespace explore {

using detail::Access;

/// The successor function for a host that asks about one state at a time.
struct Explorer::Stepper {
  Stepper(const CompiledProcess& process, const runtime::Bounds& bounds)
      : exploration(process, bounds, 1), function(exploration) {}

  /// The host holds its states as terms of the engine, so the values here can go at any time.
  bool can_serve(const runtime::Bounds& bounds) const {
    constexpr std::size_t most_bytes_kept = std::size_t{64} << 20U;
    const runtime::Bounds& own = exploration.bounds;
    return exploration.budget.used() < std::min(most_bytes_kept, own.bytes / 4) &&
           own.steps == bounds.steps && own.time == bounds.time && own.bytes == bounds.bytes &&
           own.stop == bounds.stop;
  }

  Exploration exploration;
  ProcessSuccessors function;
  Successors successors;
};

Explorer::Explorer(CompiledProcess process, runtime::Seconds loading)
    : process_(std::move(process)), loading_(loading) {}

Explorer::~Explorer() = default;

LinearProcess Explorer::from_file(const std::filesystem::path& file, const Options& options) {
  const Clock::time_point start = Clock::now();
  return load(parse_input(formats::read_bytes(file), file, options.process), options, start);
}

LinearProcess Explorer::from_text(std::string_view text, const Options& options) {
  const Clock::time_point start = Clock::now();
  return load(parse_input(std::string(text), "<text>", options.process), options, start);
}

LinearProcess Explorer::load(const ParsedProcess& parsed, const Options& options,
                             Clock::time_point start) {
  if (options.process.engine.strategy == Strategy::sabre)
    throw Error("the strategy sabre is interpreted, and cannot explore a process");
  setjit::Options engine = options.process.engine;
  // The summands are the known terms, and they are not among the rules.
  engine.compilation = Compilation::on_demand;
  engine.profile = false;
  CompiledProcess compiled = compile_process(parsed, options.additions, engine, options.tuning);
  return LinearProcess(std::make_unique<Explorer>(std::move(compiled), Clock::now() - start));
}

template <class Step>
auto Explorer::with_stepper(const Step& step) {
  const Limits limits = process_.engine.limits();
  const runtime::Bounds bounds = detail::as_bounds(limits);
  try {
    if (stepper_ && !stepper_->can_serve(bounds)) stepper_.reset();
    if (!stepper_) stepper_ = std::make_unique<Stepper>(process_, bounds);
    return step(*stepper_);
  } catch (const runtime::OutOfBounds& reached) {
    stepper_.reset();
    throw detail::as_stopped(reached, limits);
  } catch (const std::bad_alloc&) {
    stepper_.reset();
    throw detail::out_of_memory();
  }
}

LinearProcess::State Explorer::initial_state() {
  return with_stepper([&](Stepper& stepper) {
    return to_terms(stepper.exploration, stepper.function.initial_state());
  });
}

std::vector<LinearProcess::Transition> Explorer::successors(const LinearProcess::State& state) {
  return with_stepper([&](Stepper& stepper) {
    const std::vector<Value> source = to_values(stepper.exploration, state);
    stepper.function.successors(source, stepper.successors);

    std::vector<LinearProcess::Transition> transitions;
    std::set<std::pair<Label, std::vector<Value>>> seen;
    auto change = stepper.successors.changes.begin();
    for (const auto [label, change_count] : stepper.successors.transitions) {
      std::vector<Value> target = source;
      for (const auto end = change + change_count; change != end; ++change)
        target[change->slot.index()] = change->value;
      if (!seen.emplace(label, target).second) continue;
      transitions.push_back(
          {stepper.exploration.labels.text(label), to_terms(stepper.exploration, target)});
    }
    return transitions;
  });
}

LinearProcess::State Explorer::to_terms(const Exploration& exploration,
                                        std::span<const Value> state) {
  detail::Rewriter& rewriter = Access::rewriter(process_.engine);
  rewriter.tidy();
  detail::Store& store = rewriter.store();
  LinearProcess::State terms;
  terms.reserve(state.size());
  for (const Value value : state)
    terms.push_back(store.term(copy_term(exploration.values.word(value), store.table())));
  return terms;
}

std::vector<Value> Explorer::to_values(Exploration& exploration,
                                       const LinearProcess::State& state) {
  if (state.size() != process_.parameter_names.size()) {
    throw Error("a state of this process has " + std::to_string(process_.parameter_names.size()) +
                " values, not " + std::to_string(state.size()));
  }
  runtime::TermTable shared(exploration.values);
  std::vector<Value> values;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Term normal = process_.engine.normalize(state[i]);
    const Word word =
        Access::rewriter(process_.engine).own(normal, process_.parameter_sorts[i], [&] {
          return "the parameter " + process_.parameter_names[i];
        });
    values.push_back(exploration.value_of(Slot{i}, copy_term(word, shared)));
  }
  return values;
}

}  // namespace explore

LinearProcess::LinearProcess(std::unique_ptr<explore::Explorer> explorer)
    : explorer_(std::move(explorer)) {}
LinearProcess::LinearProcess(LinearProcess&&) noexcept = default;
LinearProcess& LinearProcess::operator=(LinearProcess&&) noexcept = default;
LinearProcess::~LinearProcess() = default;

explore::Explorer& LinearProcess::explorer() const {
  if (!explorer_) throw Error("the process has been moved from");
  return *explorer_;
}

LinearProcess LinearProcess::from_file(const std::filesystem::path& file,
                                       const ProcessOptions& options) {
  return explore::Explorer::from_file(file, {options});
}

LinearProcess LinearProcess::from_text(std::string_view text, const ProcessOptions& options) {
  return explore::Explorer::from_text(text, {options});
}

Engine& LinearProcess::engine() { return explorer().process().engine; }

const std::vector<std::string>& LinearProcess::parameters() const {
  return explorer().process().parameter_names;
}

std::vector<std::string> LinearProcess::warnings() const { return explorer().process().warnings; }

LinearProcess::State LinearProcess::initial_state() { return explorer().initial_state(); }

std::vector<LinearProcess::Transition> LinearProcess::successors(const State& state) {
  return explorer().successors(state);
}

SearchResult LinearProcess::search(const SearchOptions& options) {
  return explorer().search(options);
}

}  // namespace setjit
