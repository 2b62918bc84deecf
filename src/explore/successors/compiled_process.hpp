// A linear process as native code.
//
// Each summand becomes one term over the parameters that it reads, and goes through the automaton
// and the lowering like any other. Its normal form is an *answer*: a list with a step for each
// value of the `sum` variables that makes the condition true. A step holds the actions and the
// values that are assigned.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <setjit/engine.hpp>

#include "explore/input/mcrl2_tools.hpp"
#include "explore/state.hpp"
#include "explore/successors/open_term.hpp"
#include "explore/successors/summand_filter.hpp"
#include "mcrl2/data_language.hpp"
#include "runtime/native/registers.hpp"

namespace setjit::explore {

/// The optimisations, one switch each. None of them changes the state space, beyond its numbering.
struct Tuning {
  bool unrolling = true;  ///< Split summands on the `sum` variables that choose between cases.
  bool filtering = true;  ///< Pass over the summands whose pattern a state does not match.
  bool caching = true;    ///< Remember a summand's answer by the values that it reads.
  bool deferring = true;  ///< Compile a summand, or the filter, only once it has run often.
  /// For one automaton of the filter. Most models need a few megabytes at most. But where many
  /// components all talk to each other, the sets of goals can multiply.
  std::size_t automaton_bytes = std::size_t{32} << 20U;
};

struct CompiledSummand {
  std::size_t offset;           ///< In the source.
  automaton::TermId condition;  ///< For messages.
  OpenTerm answer;
  runtime::FunctionId function;  ///< Rewrites `answer`.
  std::vector<Slot> reads;       ///< For the variables of `answer`.
  std::vector<Slot> writes;
  std::uint32_t action_count;
};

/// The constructors of answers. They have consecutive numbers, from `first` up to `end`.
struct AnswerSymbols {
  runtime::Symbol first;
  runtime::Symbol end;
  mcrl2::SolutionList list;
};

/// Threads may share all but the engine.
struct CompiledProcess {
  Engine engine;
  std::shared_ptr<const formats::Source> source;
  std::vector<std::string> parameter_names;
  std::vector<runtime::Sort> parameter_sorts;
  std::vector<runtime::Symbol> actions;
  AnswerSymbols answers;
  /// Gives a step that assigns each parameter its initial value.
  CompiledSummand initial;
  std::vector<CompiledSummand> summands;
  std::vector<StatePattern> patterns;  ///< By summand.
  Tuning tuning;
  std::vector<std::string> warnings;
};

/// `additions` are further equations or sections of data, as for `Trs::add_rule`.
CompiledProcess compile_process(const ParsedProcess& parsed,
                                const std::vector<std::string>& additions, const Options& options,
                                const Tuning& tuning);

}  // namespace setjit::explore
