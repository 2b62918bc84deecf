#include <algorithm>
#include <optional>
#include <sstream>
#include <utility>

#include "cli/commands.hpp"
#include "cli/console/output.hpp"
#include "cli/console/progress.hpp"
#include "cli/console/resident_memory.hpp"
#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/setup.hpp"
#include "cli/state_space/files.hpp"
#include "cli/statistics_file.hpp"
#include "cli/values.hpp"
#include "inspect/pictures/graphviz.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/printing/states.hpp"

namespace setjit::cli {
namespace {

/// Graphviz needs minutes for a larger picture, and nobody can read it.
constexpr std::uint64_t most_states_drawn = 500;

void print_counts(std::ostream& out, const SearchStatistics& counts) {
  out << "states: " << counts.states << "\ntransitions: " << counts.transitions
      << "\ndeadlocks: " << counts.deadlocks << '\n';
}

void print_path(std::ostream& out, const LinearProcess& process,
                const LinearProcess::State& initial, const SearchResult& result) {
  out << (result.ending == SearchResult::Ending::found_deadlock
              ? "a deadlock"
              : "the action " + result.trace.back().label)
      << " is reached in " << inspect::show_count(result.trace.size(), "step") << ":\n"
      << "0\tinit\t" << inspect::show_state(process, initial) << '\n';
  for (std::size_t i = 0; i < result.trace.size(); ++i) {
    const LinearProcess::State& source = i == 0 ? initial : result.trace[i - 1].target;
    out << inspect::show_transition(i + 1, process, source, result.trace[i]) << '\n';
  }
}

void write_search_statistics(StatisticsFile& file, const SearchResult& result) {
  const SearchStatistics& statistics = result.statistics;
  file.write({{"load_seconds", statistics.load_seconds},
              {"explore_seconds", statistics.explore_seconds},
              {"states", statistics.states},
              {"transitions", statistics.transitions},
              {"deadlocks", statistics.deadlocks},
              {"level", statistics.level},
              {"complete", result.ending == SearchResult::Ending::complete},
              {"bytes", statistics.bytes},
              {"value_bytes", statistics.value_bytes},
              {"peak_resident_bytes", peak_resident_bytes()}});
}

class ExploreCommand final : public Command {
public:
  Help help() const override {
    return {
        "explore",
        "Generate the state space of an mCRL2 linear process",
        {"setjit explore model.mcrl2 model.aut --jobs 4", "setjit explore model.mcrl2 --deadlock",
         "setjit explore model.mcrl2 --action error,overflow",
         "setjit explore model.mcrl2 start.svg --max-states 20"}};
  }

  std::vector<Argument> arguments() override {
    using Text = const std::string&;
    return for_exploring(setup_.arguments(
        Setup::Level::rewriting,
        {{"OUT", "", "An .aut file, - for standard output, or a .dot, .svg, .png or .pdf picture",
          [this](Text path) { set_output(path); }},
         {"--deadlock", "", "Stop at a deadlock, and print a shortest trace to it",
          [this](Text) { search_.find_deadlock = true; }},
         {"--action", "NAMES", "The same for any of these actions, with commas between them",
          [this](Text names) { add_actions(names); }, Argument::Count::any},
         {"--max-states", "N", "Stop after N states, and write that part",
          [this](Text count) { search_.max_states = parse_count(count, 1); }},
         jobs_argument("Search on N threads", search_.jobs),
         setup_.lineariser_argument(),
         {"--stats", "FILE", "Write times and counts as JSON; - is standard output",
          [this](Text path) { statistics_file_ = path; }}}));
  }

  Status run() override {
    check_outputs();
    setup_.options.background_thread = false;  // `--jobs` says how many threads there are.
    LinearProcess process = LinearProcess::from_file(setup_.file, setup_.process_options());
    for (const std::string& warning : process.warnings()) report(warning);
    std::optional<StatisticsFile> statistics;
    if (statistics_file_) statistics.emplace(*statistics_file_);

    const Interruptible interruptible;
    setup_.limits.stop = interruptible.token();
    process.engine().set_limits(setup_.limits);
    const SearchResult result = search(process);
    print(process, result);
    if (statistics) write_search_statistics(*statistics, result);
    return conclude(result);
  }

private:
  /// Leaves out the options that a process has no use for, and says what the limits mean here.
  static std::vector<Argument> for_exploring(std::vector<Argument> arguments) {
    std::erase_if(arguments, [](const Argument& argument) {
      return argument.names == "--strategy" || argument.names == "--format" ||
             argument.names == "-I,--include";
    });
    for (Argument& argument : arguments) {
      if (argument.names == "FILE") argument.help = "The model, as text or as an .lps file";
      if (argument.names == "--max-steps") argument.help = "Stop after N rewrite steps in all";
      if (argument.names == "--qlimit")
        argument.help = "Cases for an unbounded sum or quantifier; 1000, or 0 for all";
      if (argument.names == "--timeout") argument.help = "Stop after this time";
      if (argument.names == "--max-memory") argument.help = "Stop at this much memory, as in 512M";
    }
    return arguments;
  }

  /// A second model in the place of OUT is a slip, and another of mCRL2's formats would be a lie.
  void set_output(const std::filesystem::path& path) {
    for (const char* ending : {".mcrl2", ".lps", ".lts", ".fsm"}) {
      if (path.extension() == ending) throw UsageError("expected an .aut file or a picture");
    }
    output_ = path;
  }

  void add_actions(const std::string& names) {
    std::istringstream list(names + ',');
    for (std::string name; std::getline(list >> std::ws, name, ',');) {
      name.erase(name.find_last_not_of(' ') + 1);
      if (name.empty()) throw UsageError("expected names of actions, with commas between them");
      search_.find_actions.push_back(name);
    }
  }

  void check_outputs() const {
    for (const auto& file : {output_, statistics_file_}) {
      if (file && *file != "-") refuse_to_overwrite(*file, {setup_.file});
    }
    if (output_ && statistics_file_ &&
        weakly_canonical(absolute(*output_)) == weakly_canonical(absolute(*statistics_file_))) {
      throw UsageError("OUT and --stats name the same file");
    }
  }

  SearchResult search(LinearProcess& process) {
    ProgressLine line;
    SearchOptions options = search_;
    options.on_progress = [&](const SearchStatistics& now) {
      line.update(now.states, "states",
                  "level " + inspect::show_count(now.level) + ", " + inspect::show_size(now.bytes));
    };
    if (!output_) return process.search(options);
    if (!inspect::image_kind(*output_)) return search_into_aut(process, options, *output_);
    options.max_states = options.max_states.value_or(most_states_drawn);
    return search_into_picture(process, options, *output_);
  }

  void print(LinearProcess& process, const SearchResult& result) const {
    std::ostringstream text;
    print_counts(text, result.statistics);
    if (is_found(result)) print_path(text, process, process.initial_state(), result);
    if (output_ == "-") {  // Standard output holds the state space.
      report(text.view().substr(0, text.view().size() - 1));
      return;
    }
    Output out;
    out << text.view();
    out.finish();
  }

  static bool is_found(const SearchResult& result) {
    return result.ending == SearchResult::Ending::found_deadlock ||
           result.ending == SearchResult::Ending::found_action;
  }

  /// Says what is missing from the result, and gives the status.
  Status conclude(const SearchResult& result) const {
    Status status = is_found(result) ? Status::found : Status::done;
    if (result.stopped) {
      const Failure failure = describe_failure(*result.stopped);
      report(failure.message);
      status = failure.status;
    } else if (result.ending == SearchResult::Ending::max_states) {
      report("setjit: stopped after " + inspect::show_count(result.statistics.states, "state") +
             (search_.max_states ? "" : "; --max-states lets a picture have more"));
      status = Status::limit;
    }
    if (output_ && !is_written(result))
      report("setjit: the state space is not whole, so '" + output_->string() + "' is not written");
    return status;
  }

  Setup setup_;
  SearchOptions search_;
  std::optional<std::filesystem::path> output_;
  std::optional<std::filesystem::path> statistics_file_;
};

}  // namespace

std::unique_ptr<Command> explore_command() { return std::make_unique<ExploreCommand>(); }

}  // namespace setjit::cli
