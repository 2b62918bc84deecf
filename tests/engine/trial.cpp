#include "engine/trial.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <ctime>
#include <map>
#include <optional>
#include <span>
#include <sstream>
#include <system_error>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "engine/expectation.hpp"
#include "library/access.hpp"
#include "library/rewriter.hpp"
#include "support/environment.hpp"
#include "support/naive_rewriter.hpp"

namespace setjit::test {

namespace {

using detail::Access;
using Tiers = jit::Tuning::Tiers;

struct Switch {
  const char* name;
  bool jit::Tuning::* member;
};

constexpr std::array switches{Switch{"strictness", &jit::Tuning::strictness},
                              Switch{"partial_evaluation", &jit::Tuning::partial_evaluation},
                              Switch{"speculation", &jit::Tuning::speculation},
                              Switch{"iterated_symbol", &jit::Tuning::iterated_symbol},
                              Switch{"tables", &jit::Tuning::tables},
                              Switch{"use_convergence", &jit::Tuning::use_convergence},
                              Switch{"optimism", &jit::Tuning::optimism},
                              Switch{"list_loops", &jit::Tuning::list_loops},
                              Switch{"parts", &jit::Tuning::parts},
                              Switch{"shared_inspections", &jit::Tuning::shared_inspections},
                              Switch{"table_walks", &jit::Tuning::table_walks},
                              Switch{"hash_consing", &jit::Tuning::hash_consing},
                              Switch{"quick_compiler", &jit::Tuning::quick_compiler}};

jit::Tuning random_tuning(Dice& dice) {
  jit::Tuning tuning;
  for (const Switch& one : switches) tuning.*one.member = dice.chance(60);
  tuning.tiers = dice.pick<Tiers>({Tiers::optimised, Tiers::first, Tiers::inlined});
  if (dice.chance(40)) tuning.states_per_function = static_cast<std::uint32_t>(dice.between(1, 6));
  tuning.stress_collector = dice.chance(70);
  if (tuning.states_per_function < 7 && dice.chance(50)) tuning.automaton_bytes = 0;
  tuning.may_alternate = dice.chance(60);
  tuning.hurry_optimism = dice.chance(90);
  if (dice.chance(30)) tuning.walks_per_function = 1;
  return tuning;
}

struct Fault {
  std::string kind;
  std::string detail;
};

class Trial {
public:
  Trial(const Sample& sample, double patience)
      : sample_(sample),
        patience_(patience),
        trs_(Trs::from_text(sample.text(), {.format = sample.ari ? Format::ari : Format::rec})),
        specification_(Access::specification(trs_)) {}

  /// Throws a `Fault`.
  void run(const Setting& setting) {
    Engine engine =
        Access::load(trs_, {.strategy = setting.strategy, .compilation = Compilation::on_demand},
                     setting.tuning);
    std::vector<Record> own;
    std::vector<Record>& records = setting.tuning.may_vary_steps ? own : records_[setting.strategy];
    const bool is_first = records.empty();
    records.resize(sample_.terms.size());

    // Results are held to the end, so that they have to outlive collections.
    std::vector<Term> results;
    for (std::size_t i = 0; i < records.size(); ++i) {
      term_ = &sample_.terms[i];
      results.push_back(is_first ? judge(engine, setting, records[i]) : repeat(engine, records[i]));
    }
    // The last term may have left a limit that is too tight for those before it.
    engine.set_limits(limits(1'000'000));
    for (std::size_t i = 0; i < records.size(); ++i) {
      if (!results[i]) continue;
      term_ = &sample_.terms[i];
      require_same("the result depends on the tuning", results[i], *records[i].result);
      if (!records[i].unique) continue;
      require_same("a result is no fixed point", engine.normalize(results[i]), *records[i].result);
      require(engine.normalize(engine.parse(sample_.text(*term_))) == results[i],
              "equal results are different Terms");
      if (setting.prepared && i % 8 == 0) {
        require_same("a prepared term has another result", prepared_result(engine, i % 16 == 0),
                     *records[i].result);
      }
    }
    require(Access::rewriter(engine).program()->fallbacks() == 0,
            "the quick compiler lacks an instruction");
  }

  std::size_t judged() const { return judged_; }

private:
  /// How a term fared without optimisation.
  struct Record {
    std::optional<TermId> result;
    bool unique = false;
    bool out_of_steps = false;
  };

  Limits limits(std::uint64_t steps, std::optional<double> seconds = {}) const {
    // Compiling counts towards the timeout, and some samples take seconds to optimise.
    return {.max_steps = steps,
            .timeout = std::chrono::duration<double>(seconds.value_or(3 * patience_)),
            .max_memory = std::size_t{32} << 20U};
  }

  Term judge(Engine& engine, const Setting& setting, Record& record) {
    const Strategy strategy = setting.strategy;
    const RuleSet& rules = specification_.rules;
    const std::string text = sample_.text(*term_);
    const TermId input = specification_.syntax->read_term({text}, rules.signature, {}, pool_);
    const Expectation expected = expect(rules, sample_.confluent, strategy, pool_, input);
    record.unique = expected.unique;
    judged_ += strategy == Strategy::outermost && !expected.permitted.empty() ? 1 : 0;
    std::string permitted = "the meaning permits:";
    for (const TermId form : expected.permitted) permitted += "\n  " + shown(form);

    Term result;
    const std::uint64_t steps_before = engine.statistics().steps;
    try {
      engine.set_limits(limits(expected.must_end ? 100'000 : 1000));
      result = engine.normalize(engine.parse(text));
    } catch (const Stopped& stop) {
      require(!expected.must_end, "it does not end", stop.what() + ('\n' + permitted));
      record.out_of_steps = stop.reason() == StopReason::steps;
      return result;
    }
    record.result = Access::to_pool(result, pool_);
    const std::string got = "the result is " + shown(*record.result) + '\n';
    if (!expected.permitted.empty()) {
      require(expected.permitted.contains(*record.result), "a wrong normal form", got + permitted);
    } else if (const auto redex = naive_redex(rules, pool_, *record.result)) {
      // Where normal forms are not unique, a condition may hold for the oracle alone.
      require(!expected.unique && !rules.rules[redex->rule - 1].conditions.empty(),
              "the result holds a redex", got + "the redex is " + shown(redex->subterm));
    }
    // These take steps in terms that may never be needed.
    const jit::Tuning& tuning = setting.tuning;
    if (tuning.partial_evaluation || tuning.speculation || tuning.iterated_symbol ||
        tuning.tables || tuning.optimism) {
      return result;
    }
    const std::uint64_t steps = engine.statistics().steps - steps_before;
    require(steps <= expected.most_steps.value_or(steps), "more steps than are needed",
            std::to_string(steps) + " against " + std::to_string(expected.most_steps.value_or(0)));
    return result;
  }

  /// A term that did not end is cut short again, which the terms after it must not notice.
  Term repeat(Engine& engine, const Record& record) {
    if (!record.result && !record.out_of_steps) return {};
    Term result;
    try {
      engine.set_limits(record.result ? limits(1'000'000) : limits(100, 0.05));
      result = engine.normalize(engine.parse(sample_.text(*term_)));
    } catch (const Stopped& stop) {
      require(!record.result, "it ends only without optimisation", stop.what());
    }
    return record.result ? result : Term();
  }

  /// Prepares the whole term, or its head over parameters.
  Term prepared_result(Engine& engine, bool whole) const {
    if (whole) return engine.prepare(sample_.text(*term_), {})();
    Expr open = *term_;
    std::vector<std::string> parameters;
    std::vector<Term> arguments;
    for (Expr& argument : open.arguments) {
      arguments.push_back(engine.parse(sample_.text(argument)));
      argument = {parameters.emplace_back("P" + std::to_string(parameters.size()))};
    }
    return engine.prepare(sample_.text(open), parameters)(arguments);
  }

  void require(bool holds, const char* kind, const std::string& detail = {}) const {
    if (!holds) throw Fault{kind, "the term is " + sample_.text(*term_) + '\n' + detail};
  }

  void require_same(const char* kind, const Term& result, TermId expected) {
    const TermId found = Access::to_pool(result, pool_);
    if (found == expected) return;
    require(false, kind, "the result is " + shown(found) + "\nand should be " + shown(expected));
  }

  /// A term may be astronomic as a tree, so this stops after some hundred symbols.
  std::string shown(TermId term) const {
    std::string text;
    show(term, text);
    return text;
  }
  void show(TermId term, std::string& text) const {
    const automaton::Symbol symbol = pool_.symbol(term);
    text += symbol ? specification_.rules.signature[symbol].name : pool_.text(term);
    const char* lead = "(";
    for (const TermId argument : pool_.arguments(term)) {
      if (text.size() > 600) return;
      show(argument, text += std::exchange(lead, ", "));
    }
    if (!pool_.arguments(term).empty()) text += ')';
  }

  const Sample& sample_;
  double patience_;
  Trs trs_;
  const detail::Specification& specification_;
  TermPool pool_;
  std::map<Strategy, std::vector<Record>> records_;
  const Expr* term_ = nullptr;
  std::size_t judged_ = 0;
};

/// Ends the process after so much more processor time.
void allow_seconds(double seconds) {
  rlimit limit{};
  getrlimit(RLIMIT_CPU, &limit);
  limit.rlim_cur = std::min(
      limit.rlim_max,
      static_cast<rlim_t>(1 + seconds + static_cast<double>(std::clock()) / CLOCKS_PER_SEC));
  setrlimit(RLIMIT_CPU, &limit);
}

/// Leaves in `folder` how far it got, and then the fault or the number of terms judged.
void try_settings(const Sample& sample, const std::vector<Setting>& settings, double patience,
                  const TempDir& folder) {
  try {
    allow_seconds(3 * patience);
    Trial trial(sample, patience);
    for (std::size_t index = 0; index < settings.size(); ++index) {
      folder.write("setting", std::to_string(index));
      allow_seconds(3 * patience);
      trial.run(settings[index]);
    }
    folder.write("judged", std::to_string(trial.judged()));
  } catch (const Fault& fault) {
    folder.write("fault", fault.kind + '\n' + fault.detail);
  } catch (const InputError& error) {
    folder.write("fault", std::string("the reader refuses it\n") + error.what());
  } catch (const std::exception& error) {
    folder.write("fault", std::string("an exception\n") + error.what());
  }
}

}  // namespace

std::string Setting::text() const {
  std::ostringstream out;
  out << std::array{"outermost", "innermost", "sabre", "lazy"}.at(static_cast<int>(strategy));
  for (const Switch& one : switches) out << (tuning.*one.member ? " +" : " -") << one.name;
  out << " tiers="
      << std::array{"first", "adaptive", "optimised", "inlined"}.at(static_cast<int>(tuning.tiers))
      << " states_per_function=" << tuning.states_per_function
      << " walks_per_function=" << tuning.walks_per_function
      << " nodes_per_part=" << tuning.nodes_per_part
      << (tuning.stress_collector ? " stress_collector" : "")
      << (tuning.hurry_optimism ? " hurry_optimism" : "")
      << (tuning.may_vary_steps ? " may_vary_steps" : "")
      << (tuning.automaton_bytes == 0 ? " rule_by_rule" : "");
  return out.str();
}

std::vector<Setting> settings_to_try(Dice& dice, bool thorough) {
  jit::Tuning off = jit::Tuning::for_level(0);
  off.shared_inspections = off.hash_consing = false;
  jit::Tuning on = jit::Tuning::for_level(1);
  off.hurry_optimism = on.hurry_optimism = true;
  std::vector<Setting> settings{{off},
                                {.tuning = {}, .prepared = true},
                                {on},
                                {random_tuning(dice)},
                                {off, Strategy::innermost},
                                {random_tuning(dice), Strategy::innermost},
                                {off, Strategy::lazy},
                                {random_tuning(dice), Strategy::lazy}};
  settings[2].tuning.stress_collector = true;
  settings[2].tuning.tiers = dice.chance(50) ? Tiers::optimised : Tiers::inlined;
  // Where patterns match thunks, these two are on at every level. So a run without either or both
  // is judged by the oracles alone, as the run with both is.
  for (const Switch& one : std::span(switches).first(thorough ? 2 : 0)) {
    settings.push_back({off});
    settings.back().tuning.*one.member = settings.back().tuning.may_vary_steps = true;
  }
  settings.push_back({off});
  settings.back().tuning.may_vary_steps = true;
  // Cutting a term into parts moves steps too.
  const Strategy any =
      dice.pick<Strategy>({Strategy::outermost, Strategy::innermost, Strategy::lazy});
  for (const Strategy strategy : {Strategy::outermost, any}) {
    settings.push_back({dice.chance(30) ? off : random_tuning(dice), strategy});
    settings.back().tuning.nodes_per_part = static_cast<std::uint32_t>(dice.between(1, 4));
    settings.back().tuning.may_vary_steps = true;
  }
  if (!thorough) return settings;
  for (const Switch& one : switches) {
    settings.push_back({off});
    settings.back().tuning.*one.member = true;
    settings.push_back({on});
    settings.back().tuning.*one.member = false;
  }
  settings.push_back({{.states_per_function = 1, .automaton_bytes = 0}});
  settings.push_back({{.tiers = Tiers::optimised}});
  settings.push_back(
      {{.states_per_function = 1, .hurry_optimism = true, .stress_collector = true}});
  return settings;
}

Verdict run_trial(const Sample& sample, const std::vector<Setting>& settings, double patience) {
  const TempDir folder;
  folder.write("setting", "0");
  folder.write("judged", "0");
  folder.write("fault", "");
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    try_settings(sample, settings, patience, folder);
    _exit(0);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;

  std::string fault = read_file(folder.path() / "fault");
  if (status != 0) {
    fault = WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it ended the process";
  }
  const std::size_t kind_size = std::min(fault.find('\n'), fault.size());
  return {.fault = fault.substr(0, kind_size),
          .detail = fault.substr(kind_size),
          .setting = std::stoul(read_file(folder.path() / "setting")),
          .judged = std::stoul(read_file(folder.path() / "judged"))};
}

}  // namespace setjit::test
