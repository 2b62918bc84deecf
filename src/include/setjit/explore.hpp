#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/engine.hpp>
#include <setjit/error.hpp>
#include <setjit/export.hpp>
#include <setjit/term.hpp>

namespace setjit {

namespace explore {
class Explorer;
}

struct ProcessOptions {
  /// For the process's engine. The strategy `sabre` is refused. `compilation` and `profile` are
  /// not used: load compiles for the summands, and the code counts nothing.
  Options engine{};
  /// Lets a model that is not linear go through mCRL2's `mcrl22lps` from PATH, and an `.lps` file
  /// of a version that is not read here through `lpspp`.
  bool run_mcrl2_tools = false;
  /// The options of `mcrl22lps`, a word each, such as `-lstack`.
  std::vector<std::string> lineariser{};
  /// For those tools together. Reaching one throws `Stopped`. `max_steps` is not used.
  Limits tool_limits{};
  /// Gets what they write to standard error, as it comes, and the warning where `lpspp` is used.
  /// Without it, what a tool wrote is only part of the error if it fails.
  std::function<void(std::string_view)> on_tool_message{};
};

struct SearchOptions;
struct SearchResult;

/// An mCRL2 linear process, with its successor function compiled. One thread at a time may use it.
///
/// Where a condition is neither true nor false, or a `sum` does not end, its functions throw an
/// `InputError` at the summand's place.
class SETJIT_API LinearProcess {
public:
  /// A value for each parameter, as terms of `engine()`.
  using State = std::vector<Term>;

  struct Transition {
    std::string label;  ///< As `lps2lts` writes it: `tau`, `a(1, true)` or `a|b`.
    State target;
  };

  /// Either takes a model, or the bytes of one of mCRL2's binary `.lps` files.
  static LinearProcess from_file(const std::filesystem::path& file,
                                 const ProcessOptions& options = {});
  static LinearProcess from_text(std::string_view text, const ProcessOptions& options = {});

  /// The engine for the model's data. Its limits bound a search as a whole, and each other call.
  Engine& engine();
  const std::vector<std::string>& parameters() const;
  /// Those of `Trs::warnings`, and where mCRL2's own tools may find another state space.
  std::vector<std::string> warnings() const;

  State initial_state();
  /// Each distinct transition once, in the order of the summands.
  std::vector<Transition> successors(const State& state);
  /// Breadth first from the initial state. Reaching a limit is a result here, and no exception.
  SearchResult search(const SearchOptions& options);

  LinearProcess(LinearProcess&&) noexcept;
  LinearProcess& operator=(LinearProcess&&) noexcept;
  ~LinearProcess();

private:
  friend class explore::Explorer;
  explicit LinearProcess(std::unique_ptr<explore::Explorer> explorer);
  explore::Explorer& explorer() const;

  std::unique_ptr<explore::Explorer> explorer_;
};

struct SearchStatistics {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t deadlocks = 0;
  std::uint64_t level = 0;      ///< The distance from the initial state to the last one expanded.
  std::size_t bytes = 0;        ///< States, data values and caches.
  std::size_t value_bytes = 0;  ///< The part of `bytes` that holds data values and labels.
  double load_seconds = 0;      ///< Reading the model, and all compilation waited for.
  double explore_seconds = 0;
};

/// The result, and the order of the calls to `on_state` and `on_transition`, are the same for any
/// number of `jobs`. The calls come one at a time, on any thread of the search, and must not use
/// the process. What they throw ends the search, and is passed on.
struct SearchOptions {
  std::size_t jobs = 1;
  std::optional<std::uint64_t> max_states{};
  /// Stop at a state without transitions.
  bool find_deadlock = false;
  /// Stop at a transition that has an action with one of these names.
  std::vector<std::string> find_actions{};

  /// States are numbered from 0, and each comes before the first transition to it.
  std::function<void(std::uint64_t number, const LinearProcess::State&)> on_state{};
  std::function<void(std::uint64_t source, std::string_view label, std::uint64_t target)>
      on_transition{};
  /// Called some ten times a second.
  std::function<void(const SearchStatistics&)> on_progress{};
};

struct SearchResult {
  enum class Ending { complete, found_deadlock, found_action, max_states, stopped };

  Ending ending = Ending::complete;
  SearchStatistics statistics{};
  /// A shortest way from the initial state to what was found.
  std::vector<LinearProcess::Transition> trace{};
  /// For `Ending::stopped`, the limit that was reached.
  std::optional<Stopped> stopped{};
};

}  // namespace setjit
