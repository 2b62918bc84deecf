#include "inspect/reports/profile.hpp"

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <sstream>
#include <vector>

#include "inspect/printing/display.hpp"
#include "inspect/printing/quantities.hpp"

namespace setjit::inspect {
namespace {

std::string rule_excerpt(const Trs& trs, std::size_t index) {
  return excerpt([&](std::ostream& out) { out << show_rule(trs, index); }, 160).text;
}

/// The indices of the rules whose count is not 0, the greatest first.
std::vector<std::size_t> busiest_first(const Profile& profile,
                                       std::uint64_t (*count)(const Profile::Rule&)) {
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < profile.rules.size(); ++index) {
    if (count(profile.rules[index]) != 0) order.push_back(index);
  }
  std::ranges::sort(
      order, {}, [&](std::size_t index) { return std::pair(~count(profile.rules[index]), index); });
  return order;
}

}  // namespace

void add_profile(Profile& total, const Profile& more) {
  total.built_in_steps += more.built_in_steps;
  total.inspections += more.inspections;
  total.rules.resize(more.rules.size());
  for (std::size_t i = 0; i < more.rules.size(); ++i) {
    Profile::Rule& rule = total.rules[i];
    rule.fired += more.rules[i].fired;
    rule.failed.resize(more.rules[i].failed.size());
    std::ranges::transform(rule.failed, more.rules[i].failed, rule.failed.begin(), std::plus());
  }
}

std::string show_profile(const Profile& profile, const Trs& trs) {
  const auto tries = [](const Profile::Rule& rule) {
    return std::accumulate(rule.failed.begin(), rule.failed.end(), rule.fired);
  };
  std::ostringstream text;
  const auto line = [&](std::uint64_t count, std::string_view what) {
    text << std::setw(15) << show_count(count) << "  " << what << '\n';
  };
  for (const std::size_t index : busiest_first(profile, tries)) {
    line(profile.rules[index].fired, "fired   " + rule_excerpt(trs, index));
    for (std::size_t number = 1; const std::uint64_t failures : profile.rules[index].failed) {
      if (failures != 0) {
        line(failures,
             "failed  rule " + std::to_string(index + 1) + ", condition " + std::to_string(number));
      }
      ++number;
    }
  }
  if (profile.built_in_steps != 0) line(profile.built_in_steps, "steps of built-in operations");
  line(profile.inspections, "inspections");
  std::string whole = std::move(text).str();
  whole.pop_back();
  return whole;
}

std::string show_busiest_rules(const Profile& profile, const Trs& trs) {
  constexpr std::size_t most_listed = 5;
  std::uint64_t steps = profile.built_in_steps;
  for (const Profile::Rule& rule : profile.rules) steps += rule.fired;
  std::vector<std::size_t> order =
      busiest_first(profile, [](const Profile::Rule& rule) { return rule.fired; });
  order.resize(std::min(order.size(), most_listed));

  std::ostringstream lines;
  for (const std::size_t index : order) {
    const std::uint64_t percent =
        (100 * profile.rules[index].fired + steps / 2) / std::max<std::uint64_t>(steps, 1);
    if (percent == 0) break;
    lines << '\n' << std::setw(5) << percent << "%  " << rule_excerpt(trs, index);
  }
  return std::move(lines).str();
}

}  // namespace setjit::inspect
