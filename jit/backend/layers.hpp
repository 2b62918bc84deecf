// ORC's own objects, for `Session` and `Dylib`: an IR layer for each back end, over one linker.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>

#include <llvm/ExecutionEngine/Orc/Layer.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include "jit/backend/session.hpp"

namespace setjit::jit {

class Layers {
public:
  /// Runs LLVM's back end. With `Backend::quick` it stands in for the quick compiler.
  using GenerateCode = std::function<std::unique_ptr<llvm::MemoryBuffer>(llvm::Module&, Backend)>;

  Layers(const GenerateCode& generate_code, bool debug_symbols);
  Layers(const Layers&) = delete;
  ~Layers();

  llvm::orc::ExecutionSession& execution() { return execution_; }
  llvm::orc::IRLayer& of(Backend backend);
  llvm::orc::JITDylib& create_dylib();
  /// Throws a look-up's error, or rather what caused it: the linker reports that separately.
  [[noreturn]] void fail(llvm::Error error);

private:
  llvm::orc::ExecutionSession execution_;
  llvm::orc::ObjectLinkingLayer linker_{execution_};
  /// By `Backend`. The first takes what the quick compiler hands on.
  std::array<std::unique_ptr<llvm::orc::IRLayer>, 3> llvm_;
  std::unique_ptr<llvm::orc::IRLayer> quick_;
  std::size_t dylibs_ = 0;
  std::string cause_;
  bool lacks_memory_ = false;
};

}  // namespace setjit::jit
