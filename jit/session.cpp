#include "jit/session.hpp"

#include <algorithm>
#include <utility>

#include <llvm/Config/llvm-config.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#if LLVM_VERSION_MAJOR >= 21
#include <llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h>
#endif

#include "jit/code_generator.hpp"
#include "jit/debug_symbols.hpp"
#include "jit/llvm_errors.hpp"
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

Session::Session(bool debug_symbols) : debug_symbols_(debug_symbols) {
  runtime::require_memory(runtime::headroom / 2);
  const llvm::TargetMachine& target = generator(false).target();
  triple_ = target.getTargetTriple().str();
  data_layout_ = target.createDataLayout().getStringRepresentation();
}

Session::~Session() = default;

CodeGenerator& Session::generator(bool optimised) {
  std::unique_ptr<CodeGenerator>& own = generators_[optimised ? 1 : 0];
  if (!own) own = std::make_unique<CodeGenerator>(optimised);
  return *own;
}

void Session::adopt(llvm::Module& module) const {
#if LLVM_VERSION_MAJOR >= 21
  module.setTargetTriple(llvm::Triple(triple_));
#else
  module.setTargetTriple(triple_);
#endif
  module.setDataLayout(data_layout_);
  module.setOverrideStackAlignment(runtime::arch::generated_stack_alignment);
}

void Session::optimise(llvm::Module& module) {
  abandon_on_bad_alloc([&] { run_pipeline(module, generator(true).target()); }, generators_[1]);
}

std::vector<const void*> Session::link(llvm::Module& module, std::span<const std::string> names,
                                       bool optimised) {
  std::string faults;
  if (llvm::raw_string_ostream out(faults); llvm::verifyModule(module, &out)) {
    throw runtime::Failure("the generated code is faulty: " + faults);
  }
  std::uint64_t ticks = 0;
  for (llvm::Function& function : module) {
    ticks = std::max(ticks, convention::ticks(function));
    if (debug_symbols_) function.setUWTableKind(llvm::UWTableKind::Async);
  }
  auto object = abandon_on_bad_alloc([&] { return generator(optimised).compile(module); },
                                     generators_[optimised ? 1 : 0]);

  const std::lock_guard lock(linking_);
  most_ticks_ = std::max(most_ticks(), ticks);
  // No module refers to another by name, so a new linker can go on where one was abandoned.
  if (!linker_) linker_ = std::make_unique<Linker>(debug_symbols_);
  return abandon_on_bad_alloc([&] { return linker_->link(std::move(object), names); }, linker_);
}

}  // namespace setjit::jit
