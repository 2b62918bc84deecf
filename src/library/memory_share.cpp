#include "library/memory_share.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <string>

#include <unistd.h>

#include <setjit/engine.hpp>

namespace setjit {
namespace {

/// The least limit on the way from a cgroup up to its hierarchy's root. The paths are strings,
/// because libstdc++ 12 frees memory twice where an allocation fails in joining two `path`s.
std::size_t least_limit(const std::string& hierarchy, std::string group, const char* file) {
  std::size_t least = SIZE_MAX;
  for (;; group.resize(group.rfind('/'))) {
    std::size_t limit = 0;
    if (std::ifstream(hierarchy + group + '/' + file) >> limit) least = std::min(least, limit);
    if (group.empty()) return least;
  }
}

}  // namespace

std::size_t detail::cgroup_memory_limit(const std::string& membership,
                                        const std::string& hierarchy) {
  std::size_t least = SIZE_MAX;
  std::ifstream groups(membership);
  // A line is `id:controllers:/path`, with no controllers in version 2.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(":/", first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const std::string group = line.substr(second + 1);
    if (controllers.empty()) {
      // Past `memory.high` a process is not killed, but is slowed almost to a halt.
      least = std::min({least, least_limit(hierarchy, group, "memory.max"),
                        least_limit(hierarchy, group, "memory.high")});
    } else if (controllers.find("memory") != std::string::npos) {
      least = std::min(least, least_limit(hierarchy + "/memory", group, "memory.limit_in_bytes"));
    }
  }
  return least;
}

std::size_t default_max_memory() {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min(physical, detail::cgroup_memory_limit()) / 2;
}

}  // namespace setjit
