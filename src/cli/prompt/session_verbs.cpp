// The verbs that change or show the rules and the settings.
#include <algorithm>
#include <array>
#include <vector>

#include "cli/lexical.hpp"
#include "cli/prompt/display.hpp"
#include "cli/prompt/near_miss.hpp"
#include "cli/prompt/verbs.hpp"
#include "cli/values.hpp"
#include "formats/declarations.hpp"
#include "formats/plain/syntax.hpp"

namespace setjit::cli {
namespace {

/// `steps 1000`: the first word, which is one of `names`, and the rest.
std::pair<std::string_view, std::string_view> split_setting(
    std::string_view setting, std::span<const std::string_view> names) {
  const std::size_t blank = std::min(setting.find_first_of(blanks), setting.size());
  return {names[parse_choice(setting.substr(0, blank), names)], trim(setting.substr(blank))};
}

/// `Variables: x and y.`
std::string list_sentence(std::string_view noun, const std::vector<std::string>& names) {
  return std::string(noun) + (names.size() == 1 ? ": " : "s: ") + formats::list_names(names) + '.';
}

/// Where a format has no declarations, this is how the user learns what the names were taken for.
std::string describe_names(const automaton::RuleSet& rules, std::uint32_t earlier_symbols) {
  std::vector<std::string> variables;
  for (const automaton::TermId part : rules.pool.subterms(rules.rules.back().lhs)) {
    if (rules.pool.is_variable(part)) variables.push_back(rules.pool.text(part));
  }
  std::ranges::sort(variables);
  std::vector<std::string> symbols;
  for (std::uint32_t i = earlier_symbols; i < rules.signature.symbol_count(); ++i) {
    symbols.push_back(rules.signature[runtime::Symbol{i}].name);
  }
  return (variables.empty() ? " It has no variables."
                            : ' ' + list_sentence("Variable", variables)) +
         (symbols.empty() ? "" : ' ' + list_sentence("New symbol", symbols));
}

/// Whether a line without a command is meant as a rule.
bool is_rule(std::string_view input, const Session& session) {
  const auto* syntax =
      dynamic_cast<const formats::FirstOrderSyntax*>(session.specification().syntax.get());
  if (syntax == nullptr) return false;
  const formats::Source source(std::string(input), {});
  formats::Lexer lexer(source, syntax->scanner());
  if (session.format() == Format::ari) {
    return lexer.accept(formats::TokenKind::open) && lexer.at("rule") &&
           session.rules().signature.named("rule").empty();
  }
  while (!lexer.at(formats::TokenKind::arrow) && !lexer.at(formats::TokenKind::end)) lexer.take();
  return lexer.at(formats::TokenKind::arrow);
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
  if (session.rules().signature.symbol_count() == 0) return;
  std::vector<std::string> names;
  for (const auto& [name, arity] : formats::symbols_to_declare(session.specification(), term)) {
    session.add({Addition::Kind::declaration, name + '/' + std::to_string(arity), request.line});
    names.push_back(name);
  }
  if (!names.empty()) request.note(list_sentence("New symbol", names));
}

void plain_line_verb(const Request& request) {
  try {
    is_rule(request.argument, request.session) ? rule_verb(request) : evaluate_verb(request);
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
  const std::size_t before = session.trs().rule_count();
  const std::uint32_t symbols = session.rules().signature.symbol_count();
  session.add({Addition::Kind::rule, std::string(request.argument), request.line});
  const std::size_t now = session.trs().rule_count();
  const Format format = session.format();
  const bool infers = format == Format::plain || format == Format::wst || format == Format::ari;
  request.note((now == before + 1 ? "Added as rule " + std::to_string(now) + '.' : "Added.") +
               (infers ? describe_names(session.rules(), symbols) : ""));
}

void declare_verb(const Request& request) {
  request.session.add({Addition::Kind::declaration, std::string(request.argument), request.line});
}

void undo_verb(const Request& request) { request.note("Removed " + request.session.undo()); }

void rules_verb(const Request& request) {
  const automaton::RuleSet& rules = request.session.rules();
  const std::string_view name = request.argument;
  std::vector<runtime::Symbol> heads;
  if (!name.empty()) heads = formats::find_symbols(rules.signature, name);
  bool any = false;
  for (std::size_t index = 0; index < rules.rules.size() && request.out; ++index) {
    const automaton::Rule& rule = rules.rules[index];
    if (name.empty() ? rule.built_in
                     : std::ranges::count(heads, rules.pool.symbol(rule.lhs)) == 0) {
      continue;
    }
    request.out << show_rule(request.session.specification(), index) << '\n';
    any = true;
  }
  if (!any)
    request.note(name.empty() ? "There are no rules." : formats::quote(name) + " has no rules.");
}

void strategy_verb(const Request& request) {
  if (!request.argument.empty()) {
    Options options = request.session.setup().options;
    options.strategy = parse_strategy(request.argument);
    request.session.set_options(options);
  }
  const auto strategy = static_cast<std::size_t>(request.session.setup().options.strategy);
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
  request.out << "steps " << (limits.max_steps ? show_count(*limits.max_steps) : "off")  //
              << ", time " << (limits.timeout ? show_seconds(limits.timeout->count()) : "off")
              << ", memory " << show_size(limits.max_memory.value_or(default_max_memory()))
              << (limits.max_memory ? "\n" : " (the default)\n");
}

std::span<const std::string_view> setting_names() {
  static constexpr std::array<std::string_view, 4> names{"powers", "rules", "conditions", "symbol"};
  return names;
}

void set_verb(const Request& request) {
  static constexpr std::array<std::string_view, 2> switches{"off", "on"};
  TraceStyle& style = request.session.style;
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
      formats::find_symbols(request.session.rules().signature, value);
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
  request.out << "rules      " << show_count(request.session.trs().rule_count()) << '\n'
              << "symbols    " << show_count(request.session.rules().signature.symbol_count())
              << '\n'
              << "states     " << show_count(statistics.states) << '\n'
              << "compiling  " << show_seconds(statistics.load_seconds) << '\n'
              << "rewriting  " << show_count(statistics.steps, "step") << " in "
              << show_seconds(statistics.rewrite_seconds) << '\n'
              << "memory     " << show_size(statistics.bytes) << ", at most "
              << show_size(statistics.peak_bytes) << ", after "
              << show_count(statistics.collections, "collection") << '\n';
}

}  // namespace setjit::cli
