#pragma once

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include <setjit/setjit.hpp>

#include "cli/prompt/addition.hpp"
#include "cli/prompt/results.hpp"
#include "cli/setup.hpp"

namespace setjit::cli {

/// The state of the prompt. A change of the rules that fails leaves it as it was.
class Session {
public:
  /// Starts without rules; `reload` reads the setup's file.
  explicit Session(Setup setup);

  void load(const std::filesystem::path& file, Format format = Format::detect);
  /// Keeps the additions, as far as they still fit.
  void reload();
  void add(Addition addition);
  /// Takes back the last addition, and returns its text.
  std::string undo();
  /// Loads the rules again, with these options.
  void set_options(const Options& options);
  void set_limits(const Limits& limits);
  void stop_on(std::stop_token stop);
  /// Says so, once, where a file of the rules is no longer as it was read.
  void warn_of_changes();

  /// Rewrites under the limits, with a progress line.
  Term normalize(const Term& term);

  const Setup& setup() const { return setup_; }
  const Trs& trs() const { return trs_; }
  const detail::Specification& specification() const;
  const automaton::RuleSet& rules() const { return specification().rules; }
  Format format() const { return specification().syntax->format(); }
  Engine& engine() { return engine_; }

  /// How far `:step` has come.
  struct Stepping {
    Term start;
    Term reached;
    std::uint64_t steps = 0;
  };

  /// The model's linear process, and the way that `:take` has gone from its initial state.
  struct Walk {
    LinearProcess process;
    LinearProcess::State initial;
    std::vector<LinearProcess::Transition> taken;

    const LinearProcess::State& state() const {
      return taken.empty() ? initial : taken.back().target;
    }
  };
  /// Reads the process on first use. A change of the rules starts the walk anew.
  Walk& walk();

  Results results;
  Stepping stepping;
  bool finished = false;

private:
  using Stamps = std::vector<std::filesystem::file_time_type>;

  /// Makes `from_file` with what is `added` the present rules.
  void install(const Setup& setup, const Trs& from_file, std::vector<Addition> added);
  Stamps stamps() const;

  Setup setup_;
  Trs from_file_;
  std::vector<Addition> added_;
  Trs trs_;
  Engine engine_;
  std::optional<Walk> walk_;
  Stamps stamps_;  ///< When the files were last written, as far as the user has been told.
};

}  // namespace setjit::cli
