#include "runtime/memory/system_memory.hpp"

#include <cstdint>
#include <fstream>
#include <new>
#include <string_view>

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

namespace setjit::runtime {
namespace {

std::size_t soft_limit(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

/// Reads a line like `VmSize: 1024 kB`.
std::size_t reported_bytes(const char* file, std::string_view key) {
  std::ifstream in(file);
  for (std::string word; in >> word && word != key;) continue;
  std::size_t kibibytes = 0;
  in >> kibibytes;
  return kibibytes * 1024;
}

std::size_t commit_limit() {
  constexpr int strict = 2;
  int mode = 0;
  std::ifstream("/proc/sys/vm/overcommit_memory") >> mode;
  return mode == strict ? reported_bytes("/proc/meminfo", "CommitLimit:") : RLIM_INFINITY;
}

struct SystemLimit {
  const char* name;
  std::size_t bytes;
  std::size_t used;

  std::size_t room() const { return bytes > used ? bytes - used : 0; }
};

}  // namespace

bool is_available(std::size_t bytes) {
  void* const address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) return false;
  munmap(address, bytes);
  return true;
}

void require_memory(std::size_t bytes) {
  if (!is_available(bytes)) throw std::bad_alloc();
}

bool address_space_is_limited() { return soft_limit(RLIMIT_AS) != RLIM_INFINITY; }

std::size_t installed_memory() {
  struct sysinfo system{};
  if (sysinfo(&system) != 0) return SIZE_MAX;
  return (system.totalram + system.totalswap) * system.mem_unit;
}

std::string describe_memory_shortage() {
  const SystemLimit limits[] = {
      {"address space (ulimit -v)", soft_limit(RLIMIT_AS),
       reported_bytes("/proc/self/status", "VmSize:")},
      {"data (ulimit -d)", soft_limit(RLIMIT_DATA), reported_bytes("/proc/self/status", "VmData:")},
      {"committed memory (vm.overcommit_memory)", commit_limit(),
       reported_bytes("/proc/meminfo", "Committed_AS:")}};
  const SystemLimit* tightest = nullptr;
  for (const SystemLimit& limit : limits) {
    if (limit.bytes == RLIM_INFINITY) continue;
    if (tightest == nullptr || limit.room() < tightest->room()) tightest = &limit;
  }
  if (tightest == nullptr) return "out of memory: the system refused to give more";
  return "out of memory: the system's limit of " + std::to_string(tightest->bytes >> 20U) +
         " MiB on " + tightest->name + " was reached";
}

}  // namespace setjit::runtime
