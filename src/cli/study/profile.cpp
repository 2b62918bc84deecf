#include "cli/study/profile.hpp"

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <sstream>
#include <vector>

#include "cli/prompt/display.hpp"
#include "cli/values.hpp"

namespace setjit::cli {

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

std::string show_profile(const Profile& profile, const detail::Specification& specification) {
  const auto tries = [&](std::size_t index) {
    const Profile::Rule& rule = profile.rules[index];
    return std::accumulate(rule.failed.begin(), rule.failed.end(), rule.fired);
  };
  std::vector<std::size_t> order(profile.rules.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t index) { return tries(index) == 0; });
  std::ranges::sort(order, {}, [&](std::size_t index) { return std::pair(~tries(index), index); });

  std::ostringstream text;
  const auto line = [&](std::uint64_t count, std::string_view what) {
    text << std::setw(15) << show_count(count) << "  " << what << '\n';
  };
  for (const std::size_t index : order) {
    const auto print = [&](std::ostream& out) { out << show_rule(specification, index); };
    line(profile.rules[index].fired, "fired   " + excerpt(print, 160).text);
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

}  // namespace setjit::cli
