// The insides of a `LinearProcess`. It joins the two parts of this folder to the search:
//
//   input/       text to summands whose expressions are terms
//   successors/  summands to native code, and that to a successor function
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/explore.hpp>

#include "explore/successors/compiled_process.hpp"
#include "runtime/native/code.hpp"

namespace setjit::explore {

struct Exploration;

class Explorer {
public:
  struct Options {
    ProcessOptions process;
    Tuning tuning;
    /// Further equations or sections of data, as for `Trs::add_rule`.
    std::vector<std::string> additions;
  };

  static LinearProcess from_file(const std::filesystem::path& file, const Options& options);
  static LinearProcess from_text(std::string_view text, const Options& options);

  Explorer(CompiledProcess process, runtime::Seconds loading);
  ~Explorer();

  CompiledProcess& process() { return process_; }
  LinearProcess::State initial_state();
  std::vector<LinearProcess::Transition> successors(const LinearProcess::State& state);
  /// In whole_search.cpp.
  SearchResult search(const SearchOptions& options);

  /// The state as terms of the engine.
  LinearProcess::State to_terms(const Exploration& exploration, std::span<const Value> state);

private:
  using Clock = std::chrono::steady_clock;
  struct Stepper;

  static LinearProcess load(const ParsedProcess& parsed, const Options& options,
                            Clock::time_point start);
  /// Runs `step` on `stepper_` under the engine's limits, and throws the library's own exceptions.
  template <class Step>
  auto with_stepper(const Step& step);
  std::vector<Value> to_values(Exploration& exploration, const LinearProcess::State& state);

  CompiledProcess process_;
  runtime::Seconds loading_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace setjit::explore
