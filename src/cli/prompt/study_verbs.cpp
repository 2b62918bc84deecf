// The verbs that show matches and steps, and report on the rules.

#include <utility>

#include "cli/prompt/display.hpp"
#include "cli/prompt/verbs.hpp"
#include "cli/study/notation.hpp"
#include "cli/study/report.hpp"
#include "cli/values.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {
namespace {

using automaton::interpreters::Step;

/// Prints a step's line, and returns the term after it.
Term print_step(const Request& request, const Step& step) {
  constexpr std::size_t longest_whole = 2000;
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

void check_verb(const Request& request) {
  print_report(request.out, request.session.specification(), request.stop());
}

}  // namespace setjit::cli
