#include <algorithm>
#include <optional>
#include <utility>

#include <unistd.h>

#include "cli/advice.hpp"
#include "cli/batch/batch.hpp"
#include "cli/commands.hpp"
#include "cli/console/resident_memory.hpp"
#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/leaving.hpp"
#include "cli/setup.hpp"
#include "cli/statistics_file.hpp"
#include "cli/values.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/origin.hpp"
#include "inspect/reports/profile.hpp"

namespace setjit::cli {
namespace {

void write_statistics(StatisticsFile& file, const BatchResult& result, Seconds elapsed) {
  const Statistics& statistics = result.statistics;
  std::vector<StatisticsFile::Figure> figures{{"load_seconds", statistics.load_seconds},
                                              {"rewrite_seconds", statistics.rewrite_seconds},
                                              {"elapsed_seconds", elapsed.count()},
                                              {"steps", statistics.steps},
                                              {"states", statistics.states},
                                              {"peak_bytes", statistics.peak_bytes},
                                              {"peak_resident_bytes", peak_resident_bytes()},
                                              {"collections", statistics.collections},
                                              {"terms", result.terms},
                                              {"failed", result.failed}};
  if (result.profile) figures.push_back({"inspections", result.profile->inspections});
  file.write(figures);
}

class RunCommand final : public Command {
public:
  Help help() const override {
    return {"run",
            "Print normal forms, one a line",
            {"setjit run peano.rec", "setjit run peano.rec 'add(s(z), s(z))' 'mul(N, z)'",
             "setjit run peano.rec --terms batch.txt --jobs 4 --timeout 10 --max-memory 2G",
             "setjit run peano.rec --quiet --stats stats.json"}};
  }

  std::vector<Argument> arguments() override {
    using Text = const std::string&;
    return setup_.arguments(
        Setup::Level::rewriting,
        {{"TERM", "", "Terms to rewrite; with none, those in FILE",
          [this](Text term) { operands_.push_back(term); }, Argument::Count::any},
         {"--terms", "FILE", "Read one term a line; - is standard input",
          [this](Text path) {
            if (std::exchange(terms_file_, path)) throw UsageError("given twice; join the files");
          },
          Argument::Count::any},
         jobs_argument("Rewrite N terms at a time", batch_.jobs),
         {"-q,--quiet", "", "Compute the normal forms, but do not print them",
          [this](Text) { batch_.quiet = true; }},
         setup_.powers_argument(),
         setup_.profile_argument(),
         {"--stats", "FILE", "Write times and counts as JSON; - is standard output",
          [this](Text path) { statistics_file_ = path; }}});
  }

  Status run() override {
    const auto start = Clock::now();
    if (setup_.reads_standard_input() && terms_file_ == "-") {
      throw UsageError("standard input cannot hold both the rules and the terms");
    }
    setup_.reading.run_meta = operands_.empty() && !terms_file_;
    const Trs trs = setup_.read(operands_);
    const Seconds reading = Clock::now() - start;

    Questions questions(trs, setup_.file_name(), std::move(operands_), terms_file_);
    if (questions.bound() == 0) {
      report(setup_.file_name() + ": warning: no terms to rewrite; give some after the file");
    }
    std::optional<StatisticsFile> statistics;
    open_statistics(statistics, trs);

    const Interruptible interruptible;
    setup_.limits.stop = interruptible.token();
    Output out;
    batch_.profile = setup_.options.profile;
    batch_.powers = setup_.powers;
    Engine engine = setup_.load(trs);
    keep_code_until_exit(engine);
    questions.compile_ahead(engine);
    BatchResult result = run_batch(std::move(engine), questions, out, batch_);
    result.statistics.load_seconds += reading.count();
    out.flush();

    log(result);
    if (result.profile) report(inspect::show_profile(*result.profile, trs));
    if (statistics) write_statistics(*statistics, result, Clock::now() - start);
    interruptible.check();
    if (result.stopped && !result.profile && isatty(STDERR_FILENO) != 0) {
      report_busiest_rules(setup_, trs, "--profile",
                           [&](Engine& engine) { return result.stopped->build(engine); });
    }
    out.finish();
    questions.check();
    return result.status;
  }

private:
  /// Before the work, which a path that cannot be written would waste.
  void open_statistics(std::optional<StatisticsFile>& file, const Trs& trs) const {
    if (!statistics_file_) return;
    std::vector<std::filesystem::path> inputs = inspect::files_of(trs);
    if (setup_.reads_standard_input()) inputs.emplace_back("/dev/stdin");
    if (terms_file_) inputs.emplace_back(*terms_file_ == "-" ? "/dev/stdin" : *terms_file_);
    if (*statistics_file_ != "-") refuse_to_overwrite(*statistics_file_, inputs);
    file.emplace(*statistics_file_);
  }

  void log(const BatchResult& result) const {
    if (!setup_.options.log) return;
    setup_.options.log("rewrote " + inspect::show_count(result.terms, "term") + " in " +
                       inspect::show_count(result.statistics.steps, "step") + " and " +
                       inspect::show_seconds(result.statistics.rewrite_seconds));
  }

  Setup setup_;
  BatchOptions batch_;
  std::vector<std::string> operands_;
  std::optional<std::string> terms_file_;
  std::optional<std::string> statistics_file_;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunCommand>(); }

}  // namespace setjit::cli
