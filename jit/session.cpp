#include "jit/session.hpp"

#include <fstream>
#include <mutex>
#include <optional>

#include <llvm/ExecutionEngine/Orc/DebugObjectManagerPlugin.h>
#include <llvm/ExecutionEngine/Orc/EPCDebugObjectRegistrar.h>
#include <llvm/ExecutionEngine/Orc/JITTargetMachineBuilder.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>
#include <llvm/ExecutionEngine/Orc/TargetProcess/JITLoaderGDB.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <unistd.h>

#include "jit/pipeline.hpp"
#include "jit/target/x86_64.hpp"
#include "runtime/code.hpp"

namespace setjit::jit {
namespace {

namespace orc = llvm::orc;

void check(llvm::Error error) {
  if (error) throw runtime::Failure("LLVM: " + llvm::toString(std::move(error)));
}

template <class T>
T take(llvm::Expected<T> expected) {
  check(expected.takeError());
  return std::move(*expected);
}

/// Appends each linked function to the file in which perf looks for a process's generated code.
class PerfMap final : public orc::ObjectLinkingLayer::Plugin {
public:
  void modifyPassConfig(orc::MaterializationResponsibility& /*unit*/,
                        llvm::jitlink::LinkGraph& /*graph*/,
                        llvm::jitlink::PassConfiguration& passes) override {
    passes.PostFixupPasses.emplace_back([](llvm::jitlink::LinkGraph& graph) {
      std::ofstream map("/tmp/perf-" + std::to_string(getpid()) + ".map", std::ios::app);
      for (const llvm::jitlink::Symbol* symbol : graph.defined_symbols()) {
        if (!symbol->hasName() || !symbol->isCallable()) continue;
        map << std::hex << symbol->getAddress().getValue() << ' ' << symbol->getSize() << ' '
            << symbol->getName().str() << '\n'
            << std::flush;
      }
      return llvm::Error::success();
    });
  }
  llvm::Error notifyFailed(orc::MaterializationResponsibility& /*unit*/) override {
    return llvm::Error::success();
  }
  llvm::Error notifyRemovingResources(orc::JITDylib& /*library*/,
                                      orc::ResourceKey /*key*/) override {
    return llvm::Error::success();
  }
  void notifyTransferringResources(orc::JITDylib& /*library*/, orc::ResourceKey /*to*/,
                                   orc::ResourceKey /*from*/) override {}
};

/// Switches off what costs compile time and gains nothing on code without loops over memory. These
/// options are global to LLVM, but this LLVM is linked statically and is ours alone.
void set_up_llvm() {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  const auto& options = llvm::cl::getRegisteredOptions();
  const auto set = [&](const char* name, const char* value) {
    if (llvm::cl::Option* const option = options.lookup(name))
      option->addOccurrence(0, name, value);
  };
  for (const auto& [name, value] : {std::pair("disable-constant-hoisting", "true"),
                                    {"disable-lsr", "true"},
                                    {"disable-machine-licm", "true"},
                                    {"disable-postra-machine-licm", "true"},
                                    {"enable-misched", "false"},
                                    {"disable-post-ra", "true"},
                                    {"disable-early-ifcvt", "true"},
                                    // Branches are predicted better than one indirect jump.
                                    {"min-jump-table-entries", "16"}}) {
    set(name, value);
  }
  for (const auto& [name, value] : target::llvm_options) set(name, value);
}

}  // namespace

/// Turns modules into object files. Setting up the passes costs as much as a small function, so
/// they are kept.
class CodeGenerator {
public:
  explicit CodeGenerator(llvm::CodeGenOptLevel level) {
    static std::once_flag once;
    std::call_once(once, set_up_llvm);
    orc::JITTargetMachineBuilder builder = take(orc::JITTargetMachineBuilder::detectHost());
    builder.setCodeGenOptLevel(level)
        .setRelocationModel(llvm::Reloc::PIC_)
        .setCodeModel(llvm::CodeModel::Small);
    target_ = take(builder.createTargetMachine());
    llvm::MCContext* unused = nullptr;
    if (target_->addPassesToEmitMC(passes_, unused, stream_)) {
      throw runtime::Failure("LLVM cannot generate code for this processor");
    }
  }

  llvm::TargetMachine& target() { return *target_; }

  std::unique_ptr<llvm::MemoryBuffer> compile(llvm::Module& module) {
    object_.clear();
    passes_.run(module);
    return llvm::MemoryBuffer::getMemBufferCopy(stream_.str());
  }

private:
  std::unique_ptr<llvm::TargetMachine> target_;
  llvm::SmallVector<char, 0> object_;
  llvm::raw_svector_ostream stream_{object_};
  llvm::legacy::PassManager passes_;
};

struct Session::Parts {
  ~Parts() { llvm::consumeError(session.endSession()); }

  CodeGenerator& generator(bool optimised) {
    if (optimised && !thorough) thorough.emplace(llvm::CodeGenOptLevel::Default);
    return optimised ? *thorough : quick;
  }

  CodeGenerator quick{llvm::CodeGenOptLevel::None};
  std::optional<CodeGenerator> thorough;
  std::mutex linking;
  orc::ExecutionSession session{take(orc::SelfExecutorProcessControl::Create())};
  orc::ObjectLinkingLayer linker{session};
  orc::JITDylib& library = session.createBareJITDylib("rules");
};

Session::Session(bool debug_symbols)
    : parts_(std::make_unique<Parts>()), debug_symbols_(debug_symbols) {
  if (!debug_symbols) return;
  const auto tell_gdb = orc::ExecutorAddr::fromPtr(&llvm_orc_registerJITLoaderGDBWrapper);
  parts_->linker.addPlugin(std::make_unique<orc::DebugObjectManagerPlugin>(
      parts_->session, std::make_unique<orc::EPCDebugObjectRegistrar>(parts_->session, tell_gdb),
      false, true));
  parts_->linker.addPlugin(std::make_unique<PerfMap>());
}

Session::~Session() = default;

void Session::adopt(llvm::Module& module) const {
  module.setTargetTriple(parts_->quick.target().getTargetTriple().str());
  module.setDataLayout(parts_->quick.target().createDataLayout());
  module.setOverrideStackAlignment(runtime::arch::generated_stack_alignment);
}

void Session::optimise(llvm::Module& module) {
  run_pipeline(module, parts_->generator(true).target());
}

std::vector<const void*> Session::link(llvm::Module& module, std::span<const std::string> names,
                                       bool optimised) {
  std::string faults;
  if (llvm::raw_string_ostream out(faults); llvm::verifyModule(module, &out)) {
    throw runtime::Failure("the generated code is faulty: " + faults);
  }
  if (debug_symbols_) {
    for (llvm::Function& function : module) function.setUWTableKind(llvm::UWTableKind::Async);
  }
  std::unique_ptr<llvm::MemoryBuffer> object = parts_->generator(optimised).compile(module);

  const std::lock_guard lock(parts_->linking);
  check(parts_->linker.add(parts_->library, std::move(object)));
  orc::SymbolLookupSet wanted;
  for (const std::string& name : names) wanted.add(parts_->session.intern(name));
  const orc::SymbolMap found =
      take(parts_->session.lookup(orc::makeJITDylibSearchOrder(&parts_->library), wanted));
  std::vector<const void*> addresses;
  for (const auto& [name, flags] : wanted) {
    addresses.push_back(found.lookup(name).getAddress().toPtr<const void*>());
  }
  return addresses;
}

}  // namespace setjit::jit
