// An engine's one ORC session, which owns all its native code: the symbols, the memory, and the
// compilation of a function when it is first looked up.
//
//   look-up ─▶ Dylib ─▶ its definition generator ─▶ IR ─┬▶ quick/quick_layer.hpp ─┬▶ JITLink
//                                                       └▶ LLVM's back end ───────┘
//
// Both compilers are IR layers over one linking layer. Code is reached only through a `Dylib`.
//
// One thread at a time is inside ORC. It steps out while LLVM's back end works, so the first call
// of a function does not wait for the optimiser.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>

namespace llvm {
class Module;
class MemoryBuffer;
class TargetMachine;
}  // namespace llvm

namespace setjit::jit {

class CodeGenerator;
class Layers;

/// What turns a module into machine code.
enum class Backend : std::uint8_t {
  quick,        ///< Our own compiler. It hands to `unoptimised` what it does not accept.
  unoptimised,  ///< LLVM's back end.
  optimised,    ///< The same, with its optimisations.
};

/// Whether this build has it.
bool has_quick_compiler();

/// Threads may share it. Errors from LLVM are thrown as `runtime::Failure`. After a
/// `std::bad_alloc` it is still usable.
class Session {
public:
  struct Options {
    bool quick_compiler = true;  ///< Where there is one, it makes a function's first code.
    /// Tells perf and gdb the names of all functions, and gdb their frames. Only LLVM's back end
    /// describes frames, so it then makes all code.
    bool debug_symbols = false;
  };

  explicit Session(Options options);
  ~Session();

  /// What makes a function's first code.
  Backend first_backend() const { return first_backend_; }
  /// Gives a module the target's description, if the back end needs it.
  void adopt(llvm::Module& module, Backend backend);
  /// Lends the optimiser's description of the processor.
  void with_target(const std::function<void(llvm::TargetMachine&)>& use);
  /// The modules that the quick compiler has handed to LLVM's back end.
  std::size_t fallbacks() const { return fallbacks_; }

private:
  friend class Dylib;

  struct Generator {
    std::mutex mutex;
    std::unique_ptr<CodeGenerator> made;  ///< On first use, as that takes milliseconds.
  };

  template <class Work>
  auto with_generator(Backend backend, const Work& work);
  /// These two need the lock on `mutex_`.
  Layers& layers();
  std::unique_ptr<llvm::MemoryBuffer> generate_code(llvm::Module& module, Backend backend);

  Backend first_backend_;
  bool debug_symbols_;
  std::array<Generator, 2> generators_;  ///< Without and with optimisation.
  std::atomic<std::size_t> fallbacks_ = 0;
  std::mutex mutex_;
  /// Given up, with its code left in place, if an exception passes through ORC. No module refers to
  /// another by name, so new layers can go on from there.
  std::unique_ptr<Layers> layers_;
};

}  // namespace setjit::jit
