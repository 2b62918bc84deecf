#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace llvm {
class Module;
}

namespace setjit::jit {

/// An ORC session: turns modules into machine code in this process, and owns that code.
/// One thread may compile baseline code while another optimises. Errors from LLVM are thrown as
/// `runtime::Failure`.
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

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
  bool debug_symbols_;
};

}  // namespace setjit::jit
