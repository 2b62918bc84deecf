#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace llvm {
class Module;
}

namespace setjit::jit {

class CodeGenerator;

/// An ORC session: turns modules into machine code in this process, and owns that code.
/// One thread may compile baseline code while another optimises. Errors from LLVM are thrown as
/// `runtime::Failure`. After a `std::bad_alloc` it is still usable.
class Session {
public:
  /// With `debug_symbols`, perf and gdb are told the names of all functions, and gdb their frames.
  explicit Session(bool debug_symbols);
  ~Session();

  /// Gives an empty module the target's description.
  void adopt(llvm::Module& module) const;
  /// The pass pipeline for hot code.
  void optimise(llvm::Module& module);
  /// The addresses of the module's functions with those names, which must be new to the session.
  std::vector<const void*> link(llvm::Module& module, std::span<const std::string> names,
                                bool optimised);
  /// The most ticks that a function linked so far stands for.
  std::uint64_t most_ticks() const { return most_ticks_.load(std::memory_order_relaxed); }

private:
  class Linker;

  CodeGenerator& generator(bool optimised);

  std::array<std::unique_ptr<CodeGenerator>, 2> generators_;  ///< For baseline and optimised code.
  std::string triple_;
  std::string data_layout_;
  std::mutex linking_;
  std::unique_ptr<Linker> linker_;
  std::atomic<std::uint64_t> most_ticks_ = 0;
  bool debug_symbols_;
};

}  // namespace setjit::jit
