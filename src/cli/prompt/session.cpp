#include "cli/prompt/session.hpp"

#include <algorithm>

#include "cli/advice.hpp"
#include "cli/console/progress.hpp"
#include "cli/console/terminal.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/queries/origin.hpp"
#include "inspect/reports/profile.hpp"

namespace setjit::cli {
namespace {

/// For rules that do not have the symbols which the setup names.
Setup without_memo(Setup setup) {
  setup.options.memo.clear();
  return setup;
}

Trs with_additions(Trs trs, const std::vector<Addition>& added) {
  for (const Addition& addition : added) trs = addition.applied_to(trs);
  return trs;
}

/// To `Setup`, `-` is standard input, but the prompt reads that itself.
std::filesystem::path as_file(const std::filesystem::path& name) {
  return name == "-" ? "./-" : name;
}

}  // namespace

Session::Session(Setup setup)
    : setup_(std::move(setup)),
      from_file_(inspect::no_rules()),
      trs_(from_file_),
      engine_(without_memo(setup_).load(trs_)) {
  style.powers = setup_.powers;
}

void Session::load(const std::filesystem::path& file, Format format) {
  Setup setup = setup_;
  setup.file = as_file(file);
  setup.reading.format = format;
  if (!files().empty()) setup = without_memo(setup);
  if (files().empty()) setup_ = setup;  // With no rules to keep, `reload` retries.
  install(setup, setup.read(), {});
  stamps_ = stamps();
}

void Session::reload() {
  if (setup_.file.empty()) throw UsageError("no file has been loaded; try :load FILE");
  stamps_ = stamps();
  const Trs from_file = setup_.read();
  Trs trs = from_file;
  std::vector<Addition> fitting;
  for (const Addition& addition : added_) {
    try {
      trs = addition.applied_to(trs);
      fitting.push_back(addition);
    } catch (const Error& error) {
      const auto* placed = dynamic_cast<const InputError*>(&error);
      report("setjit: warning: dropping the added '" + addition.text +
             "': " + (placed != nullptr ? placed->cause() : error.what()));
    }
  }
  install(setup_, from_file, std::move(fitting));
  stamps_ = stamps();
}

void Session::add(Addition addition) {
  Trs trs = addition.applied_to(trs_);
  std::vector<Addition> added = added_;
  added.push_back(std::move(addition));
  install(setup_, from_file_, std::move(added), std::move(trs));
}

void Session::move_to(const std::filesystem::path& file) {
  Setup setup = setup_;
  setup.file = as_file(file);
  if (files().empty()) setup.reading.format = Format::detect;
  install(setup, Trs::from_file(setup.file, setup.reading), {});
  stamps_ = stamps();
}

Trs Session::with_all_terms() const {
  if (!inspect::has_skipped_meta(trs_)) return trs_;
  ReadOptions reading = setup_.reading;
  reading.run_meta = true;
  return with_additions(Trs::from_file(setup_.file, reading), added_);
}

std::string Session::undo() {
  if (added_.empty()) throw UsageError("nothing has been added at the prompt");
  std::string text =
      added_.back().kind == Addition::Kind::operators ? "the operators" : added_.back().text;
  install(setup_, from_file_, {added_.begin(), added_.end() - 1});
  return text;
}

void Session::set_options(const Options& options) {
  Setup setup = setup_;
  setup.options = options;
  install(setup, from_file_, added_);
}

void Session::install(const Setup& setup, const Trs& from_file, std::vector<Addition> added) {
  Trs trs = with_additions(from_file, added);
  install(setup, from_file, std::move(added), std::move(trs));
}

void Session::install(const Setup& setup, const Trs& from_file, std::vector<Addition> added,
                      Trs trs) {
  Engine engine = setup.load(trs);
  if (setup.limits.stop.stop_requested()) throw Stopped(StopReason::cancelled);
  engine_ = std::move(engine);
  walk_.reset();
  trs_ = std::move(trs);
  from_file_ = from_file;
  added_ = std::move(added);
  setup_ = setup;
}

void Session::set_limits(const Limits& limits) {
  engine_.set_limits(limits);
  setup_.limits = limits;
}

void Session::stop_on(std::stop_token stop) {
  Limits limits = setup_.limits;
  limits.stop = std::move(stop);
  set_limits(limits);
}

Session::Stamps Session::stamps() const {
  Stamps times;
  std::error_code missing;
  for (const auto& file : files()) times.push_back(last_write_time(file, missing));
  return times;
}

void Session::warn_of_changes() {
  const Stamps known = std::exchange(stamps_, stamps());
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (known[i] == stamps_[i]) continue;
    report(files()[i].string() + ": warning: the file has changed; :reload reads it again");
  }
}

Term Session::normalize(const Term& term) {
  const auto progress = std::make_shared<Progress>();
  engine_.on_progress([this, shown = std::weak_ptr(progress),
                       before = engine_.statistics().steps](const Statistics& now) {
    const auto line = shown.lock();
    if (!line) return;
    advise_if_slow(engine_, now);
    line->update(0, now.steps - before, now.bytes);
  });
  try {
    Term result = engine_.normalize(term);
    for (const std::string& warning : engine_.take_warnings()) report(warning);
    return result;
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::cancelled) stopped_ = term;
    throw;
  }
}

void Session::report_stopped_rewrite() {
  // Copying a term to another engine is under no limit, so a huge one is left alone.
  constexpr std::size_t longest_term = std::size_t{1} << 20U;
  const Term term = std::exchange(stopped_, {});
  if (!term || !inspect::excerpt(term, longest_term).whole) return;
  report_busiest_rules(setup_, trs_, ":profile TERM",
                       [&](Engine& engine) { return engine.adopt(term); });
}

Session::Walk& Session::walk() {
  if (!walk_) {
    if (format() != Format::mcrl2) throw UsageError("there is no process; :load an mCRL2 model");
    std::vector<std::string> additions;
    std::ranges::transform(added_, std::back_inserter(additions), &Addition::text);
    LinearProcess process =
        inspect::read_process(setup_.file, setup_.process_options(), std::move(additions));
    const std::vector<std::string> reported = trs_.warnings();
    for (const std::string& warning : process.warnings()) {
      if (std::ranges::count(reported, warning) == 0) report(warning);
    }
    process.engine().set_limits(setup_.limits);
    LinearProcess::State initial = process.initial_state();
    walk_.emplace(Walk{std::move(process), std::move(initial)});
  }
  walk_->process.engine().set_limits(setup_.limits);
  return *walk_;
}

}  // namespace setjit::cli
