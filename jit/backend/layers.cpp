#include "jit/backend/layers.hpp"

#include <new>
#include <system_error>
#include <utility>

#include <llvm/Config/llvm-config.h>
#if LLVM_VERSION_MAJOR >= 21
#include <llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h>
#endif

#include "jit/backend/debug_symbols.hpp"
#include "jit/backend/llvm_errors.hpp"
#if SETJIT_QUICK_COMPILER
#include "jit/backend/quick/quick_layer.hpp"
#endif

namespace setjit::jit {
namespace {

/// ORC's own `IRCompileLayer` would hold the module's lock while the session's is given up and
/// taken again, which is the wrong order. No other thread knows the module, so this layer takes
/// none.
class LlvmLayer final : public llvm::orc::IRLayer {
public:
  LlvmLayer(llvm::orc::ObjectLayer& linker, Layers::GenerateCode generate_code, Backend backend)
      : IRLayer(linker.getExecutionSession(), mangling()),
        linker_(linker),
        generate_code_(std::move(generate_code)),
        backend_(backend) {}

  void emit(std::unique_ptr<llvm::orc::MaterializationResponsibility> symbols,
            llvm::orc::ThreadSafeModule module) override {
    auto object = generate_code_(*module.getModuleUnlocked(), backend_);
    linker_.emit(std::move(symbols), std::move(object));
  }

private:
  using Mangling = llvm::orc::IRSymbolMapper::ManglingOptions;

  /// A layer keeps a reference to this pointer.
  static const Mangling*& mangling() {
    static const Mangling plain;
    static const Mangling* pointer = &plain;
    return pointer;
  }

  llvm::orc::ObjectLayer& linker_;
  Layers::GenerateCode generate_code_;
  Backend backend_;
};

}  // namespace

// All work is done on the thread that looks a symbol up.
Layers::Layers(const GenerateCode& generate_code, bool debug_symbols)
    : execution_(take(llvm::orc::SelfExecutorProcessControl::Create(
          nullptr, std::make_unique<llvm::orc::InPlaceTaskDispatcher>()))) {
  execution_.setErrorReporter([this](llvm::Error error) {
    llvm::handleAllErrors(std::move(error), [&](const llvm::ErrorInfoBase& cause) {
      lacks_memory_ =
          cause.isA<llvm::ECError>() && cause.convertToErrorCode() == std::errc::not_enough_memory;
      cause_ = cause.message();
    });
  });
  if (debug_symbols) add_debug_symbols(linker_);
  for (std::size_t i = 0; i < llvm_.size(); ++i) {
    llvm_[i] = std::make_unique<LlvmLayer>(linker_, generate_code, static_cast<Backend>(i));
  }
#if SETJIT_QUICK_COMPILER
  quick_ = std::make_unique<quick::QuickLayer>(linker_, of(Backend::quick));
#endif
}

Layers::~Layers() { llvm::consumeError(execution_.endSession()); }

llvm::orc::IRLayer& Layers::of(Backend backend) {
  return backend == Backend::quick && quick_ ? *quick_ : *llvm_[static_cast<std::size_t>(backend)];
}

llvm::orc::JITDylib& Layers::create_dylib() {
  return execution_.createBareJITDylib(std::to_string(dylibs_++));
}

void Layers::fail(llvm::Error error) {
  const std::string effect = llvm::toString(std::move(error));
  const std::string cause = std::exchange(cause_, {});
  if (std::exchange(lacks_memory_, false)) throw std::bad_alloc();
  throw runtime::Failure("native code cannot be loaded: " + (cause.empty() ? effect : cause));
}

}  // namespace setjit::jit
