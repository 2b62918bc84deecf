#include "jit/backend/session.hpp"

#include <new>
#include <string>

#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>

#include "jit/backend/code_generator.hpp"
#include "jit/backend/layers.hpp"
#include "jit/backend/llvm_errors.hpp"
#include "jit/backend/llvm_setup.hpp"
#include "runtime/memory/system_memory.hpp"

namespace setjit::jit {
namespace {

/// The opposite of a `std::lock_guard`.
class Unlocked {
public:
  explicit Unlocked(std::mutex& mutex) : mutex_(mutex) { mutex_.unlock(); }
  Unlocked(const Unlocked&) = delete;
  ~Unlocked() { mutex_.lock(); }

private:
  std::mutex& mutex_;
};

}  // namespace

bool has_quick_compiler() { return SETJIT_QUICK_COMPILER != 0; }

Session::Session(Options options)
    : first_backend_(options.quick_compiler && has_quick_compiler() && !options.debug_symbols
                         ? Backend::quick
                         : Backend::unoptimised),
      debug_symbols_(options.debug_symbols) {
  runtime::require_memory(runtime::headroom / 2);
  set_up_llvm();
}

Session::~Session() = default;

template <class Work>
auto Session::with_generator(Backend backend, const Work& work) {
  const bool optimises = backend == Backend::optimised;
  Generator& generator = generators_[optimises ? 1 : 0];
  const std::lock_guard lock(generator.mutex);
  if (!generator.made) generator.made = std::make_unique<CodeGenerator>(optimises);
  return abandon_on_bad_alloc([&] { return work(*generator.made); }, generator.made);
}

void Session::adopt(llvm::Module& module, Backend backend) {
  if (backend == Backend::quick) return;
  with_generator(backend, [&](const CodeGenerator& generator) { generator.adopt(module); });
}

void Session::with_target(const std::function<void(llvm::TargetMachine&)>& use) {
  with_generator(Backend::optimised, [&](CodeGenerator& generator) { use(generator.target()); });
}

Layers& Session::layers() {
  if (!layers_) {
    layers_ = std::make_unique<Layers>(
        [this](llvm::Module& module, Backend backend) { return generate_code(module, backend); },
        debug_symbols_);
  }
  return *layers_;
}

std::unique_ptr<llvm::MemoryBuffer> Session::generate_code(llvm::Module& module, Backend backend) {
  const Layers* const before = layers_.get();
  std::unique_ptr<llvm::MemoryBuffer> object;
  {
    const Unlocked unlocked(mutex_);
    if (backend == Backend::quick) {
      ++fallbacks_;
      adopt(module, Backend::unoptimised);
    }
    std::string faults;
    if (llvm::raw_string_ostream out(faults); llvm::verifyModule(module, &out)) {
      throw runtime::Failure("the generated code is faulty: " + faults);
    }
    for (llvm::Function& function : module) {
      if (debug_symbols_) function.setUWTableKind(llvm::UWTableKind::Async);
    }
    object = with_generator(backend, [&](CodeGenerator& own) { return own.compile(module); });
  }
  // Another thread has run out of memory inside ORC, so there is no way back into it.
  if (layers_.get() != before) throw std::bad_alloc();
  return object;
}

}  // namespace setjit::jit
