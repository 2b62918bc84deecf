// The verbs that compute, name, show and save results.
#include <algorithm>
#include <cctype>
#include <functional>

#include "cli/console/terminal.hpp"
#include "cli/prompt/verbs/verbs.hpp"
#include "cli/values.hpp"
#include "formats/text/source.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/reports/why.hpp"

namespace setjit::cli {
namespace {

/// The normal form of the request's term, which becomes the last result.
Term normal_form(const Request& request) {
  Term result = request.session.normalize(request.term());
  request.session.results.set(Results::last_name, result);
  return result;
}

std::string cost_since(const Statistics& before, const Request& request) {
  const Statistics now = request.session.engine().statistics();
  return '(' + inspect::show_count(now.steps - before.steps, "step") + ", " +
         inspect::show_seconds(now.rewrite_seconds - before.rewrite_seconds) + ')';
}

void check_result_name(std::string_view name, const Session& session) {
  const auto is_word = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '\'' || byte >= 0x80;
  };
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ||
      !std::ranges::all_of(name, is_word)) {
    throw UsageError("usage: :let NAME [= TERM], with a NAME of letters, digits and _");
  }
  if (inspect::is_symbol(session.trs(), name)) {
    throw UsageError(formats::quote(name) + " is a symbol of the rules; choose another name");
  }
}

void save(const Request& request, const std::function<void(std::ostream&)>& print) {
  const std::filesystem::path file = parse_path(request.argument);
  refuse_to_overwrite(file, request.session.files());
  replace_file(file, [&](Output& out) {
    out.stop_on(request.stop());
    print(out);
  });
  request.note("Saved to " + file.string() + '.');
}

}  // namespace

void evaluate_verb(const Request& request) {
  constexpr std::size_t longest_whole = 2000;
  constexpr std::size_t abbreviated = 300;
  const Statistics before = request.session.engine().statistics();
  const Term result = normal_form(request);
  const inspect::Shown whole = request.session.shown(result);
  const inspect::Excerpt shown = inspect::excerpt(whole, longest_whole);
  request.out << styled(shown.whole ? shown.text : inspect::excerpt(whole, abbreviated).text,
                        Style::bold)
              << '\n';
  request.note(cost_since(before, request));
  if (shown.whole) return;
  const inspect::TermSize size = inspect::measure(result, request.stop());
  const bool shares_much = size.symbols > 10.0L * size.distinct;
  request.note("Abbreviated: " + inspect::show_term_size(size) + ". For all of it, " +
               (shares_much ? ":shared or :save-shared FILE; as a tree, " : "") +
               ":print or :save FILE.");
}

void let_verb(const Request& request) {
  const std::size_t equals = request.argument.find('=');
  const std::string_view name = inspect::trim(request.argument.substr(0, equals));
  check_result_name(name, request.session);
  Results& results = request.session.results;
  if (equals == std::string_view::npos) {
    results.set(name, results.last());
    return;
  }
  Request definition = request;
  definition.argument = inspect::trim(request.argument.substr(equals + 1));
  if (definition.argument.empty()) throw UsageError("expected a term after '='");
  const Statistics before = request.session.engine().statistics();
  results.set(name, normal_form(definition));
  request.note(std::string(name) + " = " +
               inspect::excerpt(request.session.shown(results.last())).text + ' ' +
               cost_since(before, request));
}

void names_verb(const Request& request) {
  if (request.session.results.all().empty()) request.note("There are no results yet.");
  for (const auto& [name, value] : request.session.results.all()) {
    request.out << name << " = " << inspect::excerpt(request.session.shown(value)).text << '\n';
  }
}

void why_verb(const Request& request) {
  Session& session = request.session;
  inspect::explain_stuck(
      request.out, session.engine(), normal_form(request),
      {.normalize = [&](const Term& term) { return session.normalize(term); },
       .powers = session.style.powers,
       .heading = [](const std::string& text) { return styled(text, Style::bold); },
       .reason = [](const std::string& text) { return styled(text, Style::accent); }});
}

void print_verb(const Request& request) {
  request.out << request.session.shown(normal_form(request)) << '\n';
}

void shared_verb(const Request& request) {
  inspect::print_shared(request.out, request.session.shown(normal_form(request)), request.stop());
}

void save_verb(const Request& request) {
  constexpr long double most_symbols = 1e11L;
  const Term& result = request.session.results.last();
  if (const inspect::TermSize size = inspect::measure(result, request.stop());
      size.symbols > most_symbols) {
    throw Error("the result would fill the disk (" + inspect::show_term_size(size) +
                "); try :save-shared");
  }
  save(request, [&](std::ostream& out) { out << result << '\n'; });
}

void save_shared_verb(const Request& request) {
  Session& session = request.session;
  const Term result = session.results.last_in(session.engine());
  save(request, [&](std::ostream& out) { inspect::print_shared(out, result, request.stop()); });
}

}  // namespace setjit::cli
