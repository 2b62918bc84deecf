#include "jit/backend/processor.hpp"

#include <linux/membarrier.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace setjit::jit::processor {

// The linker has invalidated the instruction caches. On AArch64 another core may still hold what it
// fetched from those addresses earlier, until it executes a barrier of its own. The kernel has each
// running thread do so, which spares generated code a barrier at every call. Where the kernel
// refuses, there remains that these pages were not executable until now.
void synchronise_instruction_streams() {
#if defined(__aarch64__)
  const auto ask = [](int command) { return syscall(SYS_membarrier, command, 0, 0) == 0; };
  if (!ask(MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE) &&
      ask(MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED_SYNC_CORE)) {
    ask(MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE);
  }
#endif
}

}  // namespace setjit::jit::processor
