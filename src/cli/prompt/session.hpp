#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include <setjit/setjit.hpp>

#include "cli/prompt/addition.hpp"
#include "cli/prompt/results.hpp"
#include "cli/setup.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/queries/origin.hpp"
#include "inspect/reports/trace.hpp"

namespace setjit::cli {

/// The state of the prompt. A change of the rules that fails leaves it as it was.
class Session {
public:
  /// Starts with no rules, in the plain format; `reload` reads the setup's file.
  explicit Session(Setup setup);

  void load(const std::filesystem::path& file, Format format = Format::detect);
  /// Keeps the additions, as far as they still fit.
  void reload();
  void add(Addition addition);
  /// Makes `file`, to which the rules have been written with all additions, the file of the rules.
  void move_to(const std::filesystem::path& file);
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
  /// Names the rules that were firing, if the last rewrite reached a limit and they are not named
  /// yet.
  void report_stopped_rewrite();
  inspect::Shown shown(const Term& term) const { return {term, style.powers}; }

  const Setup& setup() const { return setup_; }
  const Trs& trs() const { return trs_; }
  /// The rules without what was added at the prompt.
  const Trs& from_file() const { return from_file_; }
  bool has_additions() const {
    return std::ranges::any_of(
        added_, [](const Addition& one) { return one.kind != Addition::Kind::operators; });
  }
  /// The rules with the terms of the file's META blocks, which loading does not run.
  Trs with_all_terms() const;
  const std::vector<std::filesystem::path>& files() const { return inspect::files_of(trs_); }
  Format format() const { return inspect::format_of(trs_); }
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
  inspect::TraceStyle style;  ///< Its `powers` hold for all terms that the prompt shows.
  bool finished = false;

private:
  using Stamps = std::vector<std::filesystem::file_time_type>;

  /// Makes `from_file` with what is `added` the present rules.
  void install(const Setup& setup, const Trs& from_file, std::vector<Addition> added);
  /// Like `install`, where `trs` is known to be the result.
  void install(const Setup& setup, const Trs& from_file, std::vector<Addition> added, Trs trs);
  Stamps stamps() const;

  Setup setup_;
  Trs from_file_;
  std::vector<Addition> added_;
  Trs trs_;
  Engine engine_;
  std::optional<Walk> walk_;
  Term stopped_;   ///< The term whose rewrite has reached a limit.
  Stamps stamps_;  ///< When the files were last written, as far as the user has been told.
};

}  // namespace setjit::cli
