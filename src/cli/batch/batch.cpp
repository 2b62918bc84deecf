#include "cli/batch/batch.hpp"

#include <algorithm>
#include <thread>
#include <vector>

#include "cli/advice.hpp"
#include "cli/console/progress.hpp"
#include "cli/console/terminal.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/reports/profile.hpp"

namespace setjit::cli {
namespace {

/// What the workers of a batch share.
struct Batch {
  Questions& questions;
  Answers answers;
  Progress progress;
  std::stop_source stop;
  const BatchOptions& options;
};

class Worker {
public:
  Worker(Batch& batch, std::size_t number, Engine engine)
      : batch_(batch), number_(number), engine_(std::move(engine)), buffer_(batch.answers) {}

  /// A failure outside any one term stops the whole batch.
  void run() noexcept {
    try {
      answer_all();
    } catch (const std::exception& error) {
      batch_.stop.request_stop();
      report(record(error, "setjit"));
    }
  }

  void add_to(BatchResult& total) const {
    total.status = std::max(total.status, result_.status);
    total.terms += result_.terms;
    total.failed += result_.failed;
    if (result_.stopped && (!total.stopped || result_.stopped->index < total.stopped->index)) {
      total.stopped = result_.stopped;
    }
    const Statistics own = engine_.statistics();
    total.statistics.load_seconds += own.load_seconds;
    total.statistics.rewrite_seconds += own.rewrite_seconds;
    total.statistics.steps += own.steps;
    total.statistics.states = std::max(total.statistics.states, own.states);
    total.statistics.peak_bytes += own.peak_bytes;
    total.statistics.collections += own.collections;
    if (total.profile) inspect::add_profile(*total.profile, engine_.profile());
  }

private:
  void answer_all() {
    constexpr Seconds tick_interval(0.1);
    engine_.on_progress([this](const Statistics& statistics) { tick(statistics); });
    std::ostream out(&buffer_);
    Question question;
    auto last_tick = Clock::now();
    while (batch_.questions.next(question, batch_.answers, batch_.stop.get_token())) {
      answer(question, out);
      if (const auto now = Clock::now(); now - last_tick > tick_interval) {
        last_tick = now;
        tick(engine_.statistics());
      }
    }
  }

  void answer(const Question& question, std::ostream& out) {
    std::string message;
    buffer_.start(question.index);
    try {
      if (!question.is_blank) {
        const Term result = engine_.normalize(question.build(engine_));
        if (!batch_.options.quiet) out << inspect::Shown(result, batch_.options.powers);
      }
    } catch (const std::exception& error) {
      if (batch_.stop.stop_requested()) return;
      buffer_.start(question.index);
      message = record(error, question.place());
      ++result_.failed;
      if (!result_.stopped && dynamic_cast<const Stopped*>(&error) != nullptr) {
        result_.stopped = question;
      }
    }
    for (const std::string& warning : engine_.take_warnings()) {
      if (!message.empty()) message += '\n';
      message += warning.starts_with("warning:") ? question.place() + ": " + warning : warning;
    }
    out.clear();
    if (!batch_.options.quiet) out.put('\n');
    buffer_.finish(std::move(message));
    if (!question.is_blank) ++result_.terms;
  }

  /// No answer sits in a buffer while later terms take their time.
  void tick(const Statistics& statistics) {
    batch_.answers.flush();
    advise_if_slow(engine_, statistics);
    batch_.progress.update(number_, statistics.steps, statistics.bytes);
  }

  std::string record(const std::exception& error, const std::string& place) {
    Failure failure = describe_failure(error, place);
    result_.status = std::max(result_.status, failure.status);
    return std::move(failure.message);
  }

  Batch& batch_;
  std::size_t number_;
  Engine engine_;
  AnswerBuffer buffer_;
  BatchResult result_;
};

}  // namespace

BatchResult run_batch(Engine engine, Questions& questions, Output& out,
                      const BatchOptions& options) {
  const std::size_t jobs = std::clamp<std::size_t>(questions.bound(), 1, options.jobs);
  std::stop_source stop;
  Batch batch{questions, Answers(out, stop), Progress(jobs), stop, options};

  Limits limits = engine.limits();
  const std::stop_token cancel = std::exchange(limits.stop, stop.get_token());
  const std::stop_callback pass_on(cancel, [&] { stop.request_stop(); });
  // The default is a share of the machine, however many threads there are.
  if (!limits.max_memory && jobs > 1) limits.max_memory = default_max_memory() / jobs;
  engine.set_limits(limits);

  std::vector<Worker> workers;
  workers.reserve(jobs);
  {
    std::vector<std::jthread> threads;
    threads.reserve(jobs - 1);
    try {
      while (threads.size() < jobs - 1) {
        Worker& worker = workers.emplace_back(batch, threads.size() + 1, engine.fork());
        threads.emplace_back([&worker] { worker.run(); });
      }
    } catch (const std::exception& error) {
      // Fewer threads give the same answers.
      report("setjit: warning: running " + std::to_string(threads.size() + 1) + " of " +
             std::to_string(jobs) + " jobs: " + error.what());
    }
    workers.emplace_back(batch, 0, std::move(engine)).run();
  }

  BatchResult total;
  if (options.profile) total.profile.emplace();
  for (const Worker& worker : workers) worker.add_to(total);
  return total;
}

}  // namespace setjit::cli
