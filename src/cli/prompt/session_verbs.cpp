// The verbs that change or show the rules and the settings.
#include <algorithm>
#include <array>
#include <vector>

#include "cli/lexical.hpp"
#include "cli/prompt/display.hpp"
#include "cli/prompt/verbs.hpp"
#include "cli/values.hpp"
#include "formats/declarations.hpp"

namespace setjit::cli {
namespace {

void note_loaded(const Request& request, Clock::time_point start) {
  request.note("Loaded " + show_count(request.session.trs().rule_count(), "rule") + " from " +
               request.session.setup().file.string() + " (" +
               show_seconds(Seconds(Clock::now() - start).count()) + ").");
}

Limits with_limit(Limits limits, std::string_view setting) {
  const std::size_t blank = std::min(setting.find_first_of(blanks), setting.size());
  const std::string_view kind =
      limit_names()[parse_choice(setting.substr(0, blank), limit_names())];
  const std::string_view value = trim(setting.substr(blank));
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

void load_verb(const Request& request) {
  const auto start = Clock::now();
  request.session.load(parse_path(request.argument));
  note_loaded(request, start);
}

void reload_verb(const Request& request) {
  const auto start = Clock::now();
  request.session.reload();
  note_loaded(request, start);
}

void rule_verb(const Request& request) {
  const std::size_t before = request.session.trs().rule_count();
  request.session.add({Addition::Kind::rule, std::string(request.argument), request.line});
  const std::size_t now = request.session.trs().rule_count();
  request.note(now == before + 1 ? "Added as rule " + std::to_string(now) + '.' : "Added.");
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
