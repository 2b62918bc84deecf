// The verbs that change or show the rules and the settings.
#include <algorithm>
#include <array>
#include <vector>

#include "cli/prompt/near_miss.hpp"
#include "cli/prompt/verbs/verbs.hpp"
#include "cli/values.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/printing/quantities.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"
#include "inspect/queries/origin.hpp"
#include "inspect/reports/trace.hpp"

namespace setjit::cli {
namespace {

/// `steps 1000`: the first word, which is one of `names`, and the rest.
std::pair<std::string_view, std::string_view> split_setting(
    std::string_view setting, std::span<const std::string_view> names) {
  const std::size_t blank = std::min(setting.find_first_of(inspect::blanks), setting.size());
  return {names[parse_choice(setting.substr(0, blank), names)],
          inspect::trim(setting.substr(blank))};
}

/// `Variables: x and y.`
std::string list_sentence(std::string_view noun, const std::vector<std::string>& names) {
  return std::string(noun) + (names.size() == 1 ? ": " : "s: ") + formats::list_names(names) + '.';
}

/// Where a format has no declarations, this is how the user learns what the names were taken for.
std::string describe_names(const Trs& trs, const Trs& earlier) {
  const std::vector<std::string> variables = inspect::variables_of_last_rule(trs);
  std::vector<std::string> symbols;
  for (const inspect::NamedSymbol& symbol : inspect::symbols_of(trs)) {
    if (!inspect::is_symbol(earlier, symbol.name)) symbols.push_back(symbol.name);
  }
  return (variables.empty() ? " It has no variables."
                            : ' ' + list_sentence("Variable", variables)) +
         (symbols.empty() ? "" : ' ' + list_sentence("New symbol", symbols));
}

Limits with_limit(Limits limits, std::string_view setting) {
  const std::pair split = split_setting(setting, limit_names());
  const std::string_view kind = split.first;
  const std::string_view value = split.second;
  const auto set = [&](auto& limit, auto parse) {
    limit = value == "off" ? std::nullopt : std::optional(parse(value));
  };
  if (kind == "steps")
    set(limits.max_steps, [](std::string_view text) { return parse_count(text); });
  if (kind == "time") set(limits.timeout, parse_seconds);
  if (kind == "memory") set(limits.max_memory, parse_size);
  return limits;
}

}  // namespace

void declare_symbols_of_term(const Request& request, std::string_view term) {
  Session& session = request.session;
  if (inspect::needs_operators(session.trs(), term)) {
    session.add({Addition::Kind::operators, std::string(term), request.line});
  }
  if (inspect::symbol_count(session.trs()) == 0) return;
  std::vector<std::string> names;
  for (const auto& [name, arity] : inspect::symbols_to_declare(session.trs(), term)) {
    session.add({Addition::Kind::declaration, name + '/' + std::to_string(arity), request.line});
    names.push_back(name);
  }
  if (!names.empty()) request.note(list_sentence("New symbol", names));
}

void plain_line_verb(const Request& request) {
  try {
    inspect::is_rule(request.session.trs(), request.argument) ? rule_verb(request)
                                                              : evaluate_verb(request);
  } catch (const Stopped&) {
    throw;
  } catch (const Error&) {
    const std::string hint = near_miss(request.argument, request.session);
    if (hint.empty()) throw;
    throw UsageError(hint);
  }
}

void rule_verb(const Request& request) {
  Session& session = request.session;
  const Trs earlier = session.trs();
  session.add({Addition::Kind::rule, std::string(request.argument), request.line});
  const std::size_t now = session.trs().rule_count();
  const bool is_one_rule = now == earlier.rule_count() + 1;
  const Format format = session.format();
  const bool infers = format == Format::plain || format == Format::wst || format == Format::ari;
  request.note((is_one_rule ? "Added as rule " + std::to_string(now) + '.' : "Added.") +
               (infers && is_one_rule ? describe_names(session.trs(), earlier) : ""));
  if (format != Format::plain) return;
  const std::vector<std::string> warnings = session.trs().warnings();
  std::ranges::for_each(std::span(warnings).subspan(earlier.warnings().size()), report);
}

void declare_verb(const Request& request) {
  request.session.add({Addition::Kind::declaration, std::string(request.argument), request.line});
}

void undo_verb(const Request& request) { request.note("Removed " + request.session.undo()); }

void rules_verb(const Request& request) {
  const std::string_view name = request.argument;
  const std::vector<std::size_t> rules = inspect::rules_of(request.session.trs(), name);
  for (const std::size_t index : rules) {
    if (!(request.out << inspect::show_rule(request.session.trs(), index) << '\n')) break;
  }
  if (rules.empty())
    request.note(name.empty() ? "There are no rules." : formats::quote(name) + " has no rules.");
}

void strategy_verb(const Request& request) {
  if (!request.argument.empty()) {
    Options options = request.session.setup().options;
    options.strategy = parse_strategy(request.argument);
    request.session.set_options(options);
  }
  const auto strategy = static_cast<std::size_t>(
      inspect::strategy_of(request.session.trs(), request.session.setup().options.strategy));
  request.out << "strategy " << strategy_names()[strategy] << '\n';
}

void compiler_verb(const Request& request) {
  Options options = request.session.setup().options;
  if (!request.argument.empty()) {
    options.compiler = parse_compiler(request.argument);
    request.session.set_options(options);
  }
  request.out << "compiler " << compiler_names()[static_cast<std::size_t>(options.compiler)]
              << '\n';
}

void memo_verb(const Request& request) {
  Options options = request.session.setup().options;
  if (!request.argument.empty()) {
    const std::string name(formats::without_bars(request.argument));
    if (std::erase(options.memo, name) == 0) options.memo.push_back(name);
    request.session.set_options(options);
  }
  request.out << "memo";
  for (const std::string& name : options.memo) request.out << ' ' << name;
  request.out << (options.memo.empty() ? " off\n" : "\n");
}

std::span<const std::string_view> limit_names() {
  static constexpr std::array<std::string_view, 3> names{"steps", "time", "memory"};
  return names;
}

void limits_verb(const Request& request) {
  const Limits& limits = request.session.setup().limits;
  if (!request.argument.empty()) request.session.set_limits(with_limit(limits, request.argument));
  request.out << "steps " << (limits.max_steps ? inspect::show_count(*limits.max_steps) : "off")  //
              << ", time "
              << (limits.timeout ? inspect::show_seconds(limits.timeout->count()) : "off")
              << ", memory " << inspect::show_size(limits.max_memory.value_or(default_max_memory()))
              << (limits.max_memory ? "\n" : " (the default)\n");
}

std::span<const std::string_view> setting_names() {
  static constexpr std::array<std::string_view, 4> names{"powers", "rules", "conditions", "symbol"};
  return names;
}

void set_verb(const Request& request) {
  static constexpr std::array<std::string_view, 2> switches{"off", "on"};
  inspect::TraceStyle& style = request.session.style;
  if (!request.argument.empty()) {
    const auto [name, value] = split_setting(request.argument, setting_names());
    if (name != "symbol") {
      bool& setting = name == "powers"  ? style.powers
                      : name == "rules" ? style.rule_texts
                                        : style.conditions;
      setting = value.empty() || parse_choice(value, switches) == 1;
    } else if (value.empty()) {
      throw UsageError("usage: :set symbol NAME, or :set symbol off");
    } else if (value == "off") {
      style.symbols.clear();
    } else {
      inspect::require_symbol(request.session.trs(), value);
      style.symbols = {std::string(formats::without_bars(value))};
    }
  }
  const auto state = [](bool is_on) { return is_on ? "on" : "off"; };
  request.out << "powers " << state(style.powers) << ", rules " << state(style.rule_texts)
              << ", conditions " << state(style.conditions) << ", symbol "
              << (style.symbols.empty() ? "off" : style.symbols.front()) << '\n';
}

void stats_verb(const Request& request) {
  const Statistics statistics = request.session.engine().statistics();
  request.out << "rules      " << inspect::show_count(request.session.trs().rule_count()) << '\n'
              << "symbols    " << inspect::show_count(inspect::symbol_count(request.session.trs()))
              << '\n'
              << "states     " << inspect::show_count(statistics.states) << '\n'
              << "compiling  " << inspect::show_seconds(statistics.load_seconds) << '\n'
              << "rewriting  " << inspect::show_count(statistics.steps, "step") << " in "
              << inspect::show_seconds(statistics.rewrite_seconds) << '\n'
              << "memory     " << inspect::show_size(statistics.bytes) << ", at most "
              << inspect::show_size(statistics.peak_bytes) << ", after "
              << inspect::show_count(statistics.collections, "collection") << '\n';
}

}  // namespace setjit::cli
