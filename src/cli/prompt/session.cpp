#include "cli/prompt/session.hpp"

#include "cli/advice.hpp"
#include "cli/progress.hpp"
#include "cli/terminal.hpp"
#include "explore/explorer.hpp"
#include "library/access.hpp"

namespace setjit::cli {
namespace {

/// For rules that do not have the symbols which the setup names.
Setup without_memo(Setup setup) {
  setup.options.memo.clear();
  return setup;
}

}  // namespace

Session::Session(Setup setup)
    : setup_(std::move(setup)), engine_(without_memo(setup_).load(trs_)) {}

void Session::load(const std::filesystem::path& file, Format format) {
  Setup setup = setup_;
  setup.file = file;
  setup.reading.format = format;
  if (!specification().files.empty()) setup = without_memo(setup);
  if (specification().files.empty()) setup_ = setup;  // With no rules to keep, `reload` retries.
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
  std::vector<Addition> added = added_;
  added.push_back(std::move(addition));
  install(setup_, from_file_, std::move(added));
}

std::string Session::undo() {
  if (added_.empty()) throw UsageError("nothing has been added at the prompt");
  std::string text = added_.back().text;
  install(setup_, from_file_, {added_.begin(), added_.end() - 1});
  return text;
}

void Session::set_options(const Options& options) {
  Setup setup = setup_;
  setup.options = options;
  install(setup, from_file_, added_);
}

void Session::install(const Setup& setup, const Trs& from_file, std::vector<Addition> added) {
  Trs trs = from_file;
  for (const Addition& addition : added) trs = addition.applied_to(trs);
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
  for (const auto& file : specification().files) times.push_back(last_write_time(file, missing));
  return times;
}

void Session::warn_of_changes() {
  const Stamps known = std::exchange(stamps_, stamps());
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (known[i] == stamps_[i]) continue;
    report(specification().files[i].string() +
           ": warning: the file has changed; :reload reads it again");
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
  Term result = engine_.normalize(term);
  for (const std::string& warning : engine_.take_warnings()) report(warning);
  return result;
}

Session::Walk& Session::walk() {
  if (!walk_) {
    if (format() != Format::mcrl2) throw UsageError("there is no process; :load an mCRL2 model");
    explore::Explorer::Options options{.process = {setup_.options, true}};
    for (const Addition& addition : added_) options.additions.push_back(addition.text);
    LinearProcess process = explore::Explorer::from_file(setup_.file, options);
    process.engine().set_limits(setup_.limits);
    LinearProcess::State initial = process.initial_state();
    walk_.emplace(Walk{std::move(process), std::move(initial)});
  }
  walk_->process.engine().set_limits(setup_.limits);
  return *walk_;
}

const detail::Specification& Session::specification() const {
  return detail::Access::specification(trs_);
}

}  // namespace setjit::cli
