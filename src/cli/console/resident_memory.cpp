#include "cli/console/resident_memory.hpp"

#include <fstream>
#include <string>

namespace setjit::cli {

// Not from `getrusage`, whose figure includes the process that started this one.
std::size_t peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  std::size_t kibibytes = 0;
  for (std::string word; status >> word && word != "VmHWM:";) continue;
  status >> kibibytes;
  return kibibytes * 1024;
}

}  // namespace setjit::cli
