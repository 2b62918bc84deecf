// The verbs that show matches and steps, and report on the rules.

#include <utility>

#include "cli/prompt/display.hpp"
#include "cli/prompt/verbs.hpp"
#include "cli/study/notation.hpp"
#include "cli/study/profile.hpp"
#include "cli/study/report.hpp"
#include "cli/values.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {
namespace {

using automaton::interpreters::Step;

/// A screenful. `:print` shows a longer term whole.
constexpr std::size_t longest_whole = 2000;

/// Prints a step's line, and returns the term after it.
Term print_step(const Request& request, const Step& step) {
  Term term = detail::Access::rewriter(request.session.engine()).store().term(step.term);
  request.out << show_step(request.session.rules(), step) << excerpt(term, longest_whole).text
              << '\n';
  request.out.finish();
  return term;
}

}  // namespace

void matches_verb(const Request& request) {
  const std::vector<Match> found = Matcher(request.session.engine()).matches(request.term());
  print_matches(request.out, found);
  if (found.empty()) request.note("No rule matches.");
}

void trace_verb(const Request& request) {
  std::uint64_t steps = 0;
  const Term result = detail::Access::rewriter(request.session.engine())
                          .trace(request.term(), [&](const Step& step) {
                            print_step(request, step);
                            ++steps;
                          });
  request.session.results.set(Results::last_name, result);
  request.note('(' + show_count(steps, "step") + ')');
}

// The term alone does not tell which subterms are shared or what the automaton has seen. So where
// the last step's result goes on, the trace is replayed from its start.
void step_verb(const Request& request) {
  struct Taken {};
  Session& session = request.session;
  Session::Stepping now = session.stepping;
  if (const Term term = request.term(); !request.argument.empty() || term != now.reached) {
    now = {.start = term};
  }
  try {
    std::uint64_t steps = 0;
    detail::Access::rewriter(session.engine()).trace(now.start, [&](const Step& step) {
      if (steps++ < now.steps) return;
      session.stepping = {now.start, print_step(request, step), steps};
      throw Taken();
    });
  } catch (const Taken&) {
    session.results.set(Results::last_name, session.stepping.reached);
    return;
  }
  if (now.steps == 0) session.results.set(Results::last_name, now.start);
  request.note("The term is in normal form.");
}

// Counting takes code of its own, so a term is profiled on an engine that is loaded for it.
void profile_verb(const Request& request) {
  Session& session = request.session;
  if (request.argument.empty()) {
    if (!session.setup().options.profile) {
      throw UsageError("nothing has been counted; try :profile TERM, or start with --profile");
    }
    request.out << show_profile(session.engine().profile(), session.specification()) << '\n';
    return;
  }
  Setup setup = session.setup();
  setup.options.profile = true;
  setup.options.compilation = Compilation::on_demand;
  Engine counting = setup.load(session.trs());
  const auto print_profile = [&] {
    request.out << show_profile(counting.profile(), session.specification()) << '\n';
  };
  const Term term = counting.adopt(request.term());
  try {
    const Term result = session.engine().adopt(counting.normalize(term));
    session.results.set(Results::last_name, result);
    request.out << excerpt(result, longest_whole).text << '\n';
  } catch (const Stopped&) {
    print_profile();
    throw;
  }
  print_profile();
}

void check_verb(const Request& request) {
  print_report(request.out, request.session.specification(), request.stop());
}

}  // namespace setjit::cli
