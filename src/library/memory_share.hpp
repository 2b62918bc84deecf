// How much memory an engine may take by default.
#pragma once

#include <cstddef>
#include <string>

namespace setjit::detail {

/// The least limit on memory of a process's cgroups and their ancestors, or `SIZE_MAX`.
std::size_t cgroup_memory_limit(const std::string& membership = "/proc/self/cgroup",
                                const std::string& hierarchy = "/sys/fs/cgroup");

}  // namespace setjit::detail
