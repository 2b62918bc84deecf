// The verbs that show matches and steps, and report on the rules.

#include <algorithm>
#include <utility>

#include "cli/console/terminal.hpp"
#include "cli/prompt/verbs/verbs.hpp"
#include "cli/values.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/printing/notation.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/reports/profile.hpp"
#include "inspect/reports/report.hpp"
#include "inspect/reports/trace.hpp"

namespace setjit::cli {
namespace {

/// A screenful. `:print` shows a longer term whole.
constexpr std::size_t longest_whole = 2000;

inspect::TraceEnd print_steps(const Request& request, const Term& start,
                              const inspect::TracePart& part) {
  inspect::TraceStyle style = request.session.style;
  style.longest_term = longest_whole;
  inspect::TraceEnd end = inspect::print_trace(request.out, request.session.engine(), start, style,
                                               part, [&] { request.out.pace(); });
  request.session.results.set(Results::last_name, end.reached);
  return end;
}

/// Once a trace has been started, a number is a count of steps, unless it is the name of a symbol.
bool is_step_count(const Request& request) {
  return request.session.stepping.start && !request.argument.empty() &&
         request.argument.find_first_not_of("0123456789") == std::string_view::npos &&
         !inspect::is_symbol(request.session.trs(), request.argument);
}

}  // namespace

void matches_verb(const Request& request) {
  const std::vector<Match> found = Matcher(request.session.engine()).matches(request.term());
  inspect::print_matches(request.out, found);
  if (found.empty()) request.note("No rule matches.");
}

void trace_verb(const Request& request) {
  request.note('(' + inspect::show_count(print_steps(request, request.term(), {}).steps, "step") +
               ')');
}

// The term alone does not tell which subterms are shared or what the automaton has seen. So where
// the last step's result goes on, the trace is replayed from its start.
void step_verb(const Request& request) {
  Request next = request;
  std::uint64_t count = 1;
  if (is_step_count(request)) count = parse_count(std::exchange(next.argument, {}), 1);
  Session::Stepping now = request.session.stepping;
  if (const Term term = next.term(); !next.argument.empty() || term != now.reached) {
    now = {.start = term};
  }
  const inspect::TraceEnd end =
      print_steps(request, now.start, {.skipped = now.steps, .most_shown = count});
  request.session.stepping = {now.start, end.reached, end.steps};
  if (end.is_normal) request.note("The term is in normal form.");
}

// Counting takes code of its own, so a term is profiled on an engine that is loaded for it.
void profile_verb(const Request& request) {
  Session& session = request.session;
  if (request.argument.empty()) {
    if (!session.setup().options.profile) {
      throw UsageError("nothing has been counted; try :profile TERM, or start with --profile");
    }
    request.out << inspect::show_profile(session.engine().profile(), session.trs()) << '\n';
    return;
  }
  Setup setup = session.setup();
  setup.options.profile = true;
  setup.options.compilation = Compilation::on_demand;
  Engine counting = setup.load(session.trs());
  const auto print_profile = [&] {
    request.out << inspect::show_profile(counting.profile(), session.trs()) << '\n';
  };
  const Term term = counting.adopt(request.term());
  try {
    const Term result = session.engine().adopt(counting.normalize(term));
    session.results.set(Results::last_name, result);
    request.out << inspect::excerpt(session.shown(result), longest_whole).text << '\n';
  } catch (const Stopped&) {
    print_profile();
    throw;
  }
  print_profile();
}

void check_verb(const Request& request) {
  inspect::print_report(request.out, request.session.trs(), report, request.stop());
}

}  // namespace setjit::cli
