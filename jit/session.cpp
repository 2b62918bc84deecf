#include "jit/session.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include <llvm/Config/llvm-config.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#if LLVM_VERSION_MAJOR >= 21
#include <llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h>
#endif

#include "jit/baseline/baseline_compiler.hpp"
#include "jit/code_generator.hpp"
#include "jit/debug_symbols.hpp"
#include "jit/llvm_errors.hpp"
#include "jit/llvm_setup.hpp"
#include "jit/pipeline.hpp"
#include "jit/target/convention.hpp"
#include "runtime/system_memory.hpp"

namespace setjit::jit {

namespace orc = llvm::orc;

/// Turns object files into code in memory, and owns that code.
class Session::Linker {
public:
  explicit Linker(bool debug_symbols) {
    if (debug_symbols) add_debug_symbols(layer_);
  }
  ~Linker() { llvm::consumeError(session_.endSession()); }

  std::vector<const void*> link(std::unique_ptr<llvm::MemoryBuffer> object,
                                std::span<const std::string> names) {
    check(layer_.add(library_, std::move(object)));
    orc::SymbolLookupSet wanted;
    for (const std::string& name : names) wanted.add(session_.intern(name));
    const orc::SymbolMap found =
        take(session_.lookup(orc::makeJITDylibSearchOrder(&library_), wanted));
    std::vector<const void*> addresses;
    for (const auto& [name, flags] : wanted) {
      addresses.push_back(found.lookup(name).getAddress().toPtr<const void*>());
    }
    return addresses;
  }

private:
  orc::ExecutionSession session_{take(orc::SelfExecutorProcessControl::Create())};
  orc::ObjectLinkingLayer layer_{session_};
  orc::JITDylib& library_ = session_.createBareJITDylib("rules");
};

Session::Session(bool debug_symbols)
    : baseline_(std::make_unique<baseline::BaselineCompiler>()), debug_symbols_(debug_symbols) {
  runtime::require_memory(runtime::headroom / 2);
  set_up_llvm();
}

Session::~Session() = default;

/// Each is made on first use, as that takes milliseconds.
std::unique_ptr<CodeGenerator>& Session::generator(Backend backend) {
  std::unique_ptr<CodeGenerator>& own = backend == Backend::optimised ? optimised_ : unoptimised_;
  if (!own) own = std::make_unique<CodeGenerator>(backend == Backend::optimised);
  return own;
}

void Session::adopt(llvm::Module& module, Backend backend) {
  if (backend == Backend::baseline) return;
  const llvm::TargetMachine& target = generator(backend)->target();
#if LLVM_VERSION_MAJOR >= 21
  module.setTargetTriple(target.getTargetTriple());
#else
  module.setTargetTriple(target.getTargetTriple().str());
#endif
  module.setDataLayout(target.createDataLayout());
  module.setOverrideStackAlignment(runtime::arch::generated_stack_alignment);
}

void Session::optimise(llvm::Module& module) {
  std::unique_ptr<CodeGenerator>& own = generator(Backend::optimised);
  abandon_on_bad_alloc([&] { run_pipeline(module, own->target()); }, own);
}

std::vector<const void*> Session::link(llvm::Module& module, std::span<const std::string> names,
                                       Backend backend) {
  note_ticks(module);
  if (backend != Backend::baseline) return link_through_llvm(module, names, backend);
  assert(!llvm::verifyModule(module, &llvm::errs()));
  if (auto addresses = baseline_->compile(module, names)) return *std::move(addresses);
  ++fallbacks_;
  adopt(module, Backend::unoptimised);
  return link_through_llvm(module, names, Backend::unoptimised);
}

void Session::note_ticks(const llvm::Module& module) {
  std::uint64_t ticks = 0;
  for (const llvm::Function& function : module)
    ticks = std::max(ticks, convention::ticks(function));
  for (std::uint64_t known = most_ticks(); known < ticks;) {
    if (most_ticks_.compare_exchange_weak(known, ticks)) break;
  }
}

std::vector<const void*> Session::link_through_llvm(llvm::Module& module,
                                                    std::span<const std::string> names,
                                                    Backend backend) {
  std::string faults;
  if (llvm::raw_string_ostream out(faults); llvm::verifyModule(module, &out)) {
    throw runtime::Failure("the generated code is faulty: " + faults);
  }
  for (llvm::Function& function : module) {
    if (debug_symbols_) function.setUWTableKind(llvm::UWTableKind::Async);
  }
  std::unique_ptr<CodeGenerator>& own = generator(backend);
  auto object = abandon_on_bad_alloc([&] { return own->compile(module); }, own);

  const std::lock_guard lock(linking_);
  // No module refers to another by name, so a new linker can go on where one was abandoned.
  if (!linker_) linker_ = std::make_unique<Linker>(debug_symbols_);
  return abandon_on_bad_alloc([&] { return linker_->link(std::move(object), names); }, linker_);
}

}  // namespace setjit::jit
