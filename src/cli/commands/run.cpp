#include <algorithm>
#include <optional>
#include <utility>

#include "cli/batch/batch.hpp"
#include "cli/commands.hpp"
#include "cli/resident_memory.hpp"
#include "cli/setup.hpp"
#include "cli/signals.hpp"
#include "cli/study/profile.hpp"
#include "cli/terminal.hpp"
#include "cli/values.hpp"
#include "library/access.hpp"

namespace setjit::cli {
namespace {

void write_statistics(Output& out, const BatchResult& result, Seconds elapsed) {
  const Statistics& statistics = result.statistics;
  out << std::fixed << R"({"load_seconds": )" << statistics.load_seconds  //
      << R"(, "rewrite_seconds": )" << statistics.rewrite_seconds         //
      << R"(, "elapsed_seconds": )" << elapsed.count()                    //
      << R"(, "steps": )" << statistics.steps                             //
      << R"(, "states": )" << statistics.states                           //
      << R"(, "peak_bytes": )" << statistics.peak_bytes                   //
      << R"(, "peak_resident_bytes": )" << peak_resident_bytes()          //
      << R"(, "collections": )" << statistics.collections                 //
      << R"(, "terms": )" << result.terms                                 //
      << R"(, "failed": )" << result.failed;
  if (result.profile) out << R"(, "inspections": )" << result.profile->inspections;
  out << "}\n";
  out.finish();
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
    constexpr std::uint64_t most_jobs = 1024;
    return setup_.arguments(
        Setup::Level::rewriting,
        {{"TERM", "", "Terms to rewrite; with none, those in FILE",
          [this](Text term) { operands_.push_back(term); }, Argument::Count::any},
         {"--terms", "FILE", "Read one term a line; - is standard input",
          [this](Text path) {
            if (std::exchange(terms_file_, path)) throw UsageError("given twice; join the files");
          },
          Argument::Count::any},
         {"-j,--jobs", "N", "Rewrite N terms at a time",
          [this](Text count) { batch_.jobs = parse_count(count, 1, most_jobs); }},
         {"-q,--quiet", "", "Compute the normal forms, but do not print them",
          [this](Text) { batch_.quiet = true; }},
         setup_.profile_argument(),
         {"--stats", "FILE", "Write times and counts as JSON; - is standard output",
          [this](Text path) { statistics_file_ = path; }}});
  }

  Status run() override {
    const auto start = Clock::now();
    setup_.reading.run_meta = operands_.empty() && !terms_file_;
    const Trs trs = setup_.read();
    const Seconds reading = Clock::now() - start;

    Questions questions(trs, setup_.file.string(), std::move(operands_), terms_file_);
    if (questions.bound() == 0) {
      report(setup_.file.string() + ": warning: no terms to rewrite; give some after the file");
    }
    std::optional<Output> statistics;
    open_statistics(statistics, trs);

    const Interruptible interruptible;
    setup_.limits.stop = interruptible.token();
    Output out;
    batch_.profile = setup_.options.profile;
    BatchResult result = run_batch(setup_.load(trs), questions, out, batch_);
    result.statistics.load_seconds += reading.count();
    out.flush();

    log(result);
    if (result.profile) report(show_profile(*result.profile, detail::Access::specification(trs)));
    if (statistics) write_statistics(*statistics, result, Clock::now() - start);
    interruptible.check();
    out.finish();
    questions.check();
    return result.status;
  }

private:
  /// Before the work, which a path that cannot be written would waste.
  void open_statistics(std::optional<Output>& out, const Trs& trs) const {
    if (!statistics_file_) return;
    if (*statistics_file_ == "-") {
      out.emplace();
      return;
    }
    std::vector<std::filesystem::path> inputs = detail::Access::specification(trs).files;
    if (terms_file_) inputs.emplace_back(*terms_file_ == "-" ? "/dev/stdin" : *terms_file_);
    refuse_to_overwrite(*statistics_file_, inputs);
    out.emplace(*statistics_file_);
  }

  void log(const BatchResult& result) const {
    if (!setup_.options.log) return;
    setup_.options.log("rewrote " + show_count(result.terms, "term") + " in " +
                       show_count(result.statistics.steps, "step") + " and " +
                       show_seconds(result.statistics.rewrite_seconds));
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
