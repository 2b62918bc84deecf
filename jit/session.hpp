#pragma once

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
namespace baseline {
class BaselineCompiler;
}

/// What turns a module into machine code.
enum class Backend : std::uint8_t {
  /// Our own; see baseline/baseline_compiler.hpp. It leaves to `unoptimised` what it does not know.
  baseline,
  unoptimised,  ///< LLVM's, through ORC.
  optimised,    ///< The same, with its optimisations.
};

/// Turns modules into machine code in this process, and owns that code.
/// One thread may compile baseline code while another optimises. Errors from LLVM are thrown as
/// `runtime::Failure`. After a `std::bad_alloc` it is still usable.
class Session {
public:
  /// With `debug_symbols`, perf and gdb are told the names of all functions, and gdb their frames.
  explicit Session(bool debug_symbols);
  ~Session();

  /// Gives a module the target's description, if the back end needs it.
  void adopt(llvm::Module& module, Backend backend);
  /// The pass pipeline for hot code.
  void optimise(llvm::Module& module);
  /// The addresses of the module's functions with those names, which must be new to the session.
  std::vector<const void*> link(llvm::Module& module, std::span<const std::string> names,
                                Backend backend);
  /// The modules for which the baseline compiler has had to ask LLVM's back end.
  std::size_t fallbacks() const { return fallbacks_; }
  /// The most ticks that a function linked so far stands for.
  std::uint64_t most_ticks() const { return most_ticks_.load(std::memory_order_relaxed); }

private:
  class Linker;

  std::unique_ptr<CodeGenerator>& generator(Backend backend);
  void note_ticks(const llvm::Module& module);
  std::vector<const void*> link_through_llvm(llvm::Module& module,
                                             std::span<const std::string> names, Backend backend);

  std::unique_ptr<baseline::BaselineCompiler> baseline_;
  std::unique_ptr<CodeGenerator> unoptimised_;
  std::unique_ptr<CodeGenerator> optimised_;
  std::atomic<std::size_t> fallbacks_ = 0;
  std::mutex linking_;
  std::unique_ptr<Linker> linker_;
  std::atomic<std::uint64_t> most_ticks_ = 0;
  bool debug_symbols_;
};

}  // namespace setjit::jit
