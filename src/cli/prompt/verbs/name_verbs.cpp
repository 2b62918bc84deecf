// The verbs that tell what a name means, and what sort a term has.
#include "cli/prompt/verbs/verbs.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/queries/names.hpp"

namespace setjit::cli {
void info_verb(const Request& request) {
  const Session& session = request.session;
  const std::string_view name = formats::without_bars(request.argument);
  std::vector<std::string> lines = inspect::describe_name(session.trs(), name);
  if (const auto result = session.results.all().find(name); result != session.results.all().end()) {
    lines.push_back(result->first + " = " + inspect::excerpt(session.shown(result->second)).text);
  }
  if (lines.empty()) {
    throw UsageError("unknown name " + formats::quote(name) +
                     inspect::hint_for_name(session.trs(), name));
  }
  for (const std::string& line : lines) request.out << line << '\n';
}

void type_verb(const Request& request) {
  Session& session = request.session;
  if (request.argument.empty()) session.results.last();
  const std::string_view text = request.argument.empty() ? Results::last_name : request.argument;
  const std::string sort =
      session.results.sort_of({text, prompt_source, request.line}, session.engine());
  if (sort.empty()) {
    request.note("The term is well formed, and has no sort: none was declared for it.");
  } else {
    request.out << text << " : " << sort << '\n';
  }
}

}  // namespace setjit::cli
