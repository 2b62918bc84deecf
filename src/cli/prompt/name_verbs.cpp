// The verbs that tell what a name means, and what sort a term has.
#include "cli/prompt/display.hpp"
#include "cli/prompt/verbs.hpp"
#include "formats/declarations.hpp"

namespace setjit::cli {
namespace {

/// `defined by rules 1 and 2`, or nothing where no numbered rule is one of a symbol with this name.
std::string list_rules_of(const automaton::RuleSet& rules, std::string_view name) {
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < rules.rules.size() && !rules.rules[i].built_in; ++i) {
    if (rules.signature[rules.pool.symbol(rules.rules[i].lhs)].name != name) continue;
    numbers.push_back(std::to_string(i + 1));
  }
  if (numbers.empty()) return {};
  return (numbers.size() == 1 ? "defined by rule " : "defined by rules ") +
         formats::list_names(numbers);
}

}  // namespace

void info_verb(const Request& request) {
  const Session& session = request.session;
  const std::string_view name = formats::without_bars(request.argument);
  std::vector<std::string> lines =
      session.specification().syntax->describe(name, session.rules().signature);
  if (const std::string rules = list_rules_of(session.rules(), name); !rules.empty()) {
    lines.push_back("  " + rules);
  }
  if (const auto result = session.results.all().find(name); result != session.results.all().end()) {
    lines.push_back(result->first + " = " + excerpt(session.shown(result->second)).text);
  }
  if (lines.empty()) {
    const runtime::Signature& signature = session.rules().signature;
    formats::NearestName nearest = formats::nearest_symbol(signature, name);
    for (std::uint32_t i = 1; i < signature.sort_count(); ++i) {
      nearest.consider(signature[runtime::Sort{i}].name);
    }
    throw UsageError("unknown name " + formats::quote(name) + nearest.hint());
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
