#include "jit/backend/debug_symbols.hpp"

#include <fstream>
#include <memory>
#include <string>

#include <llvm/Config/llvm-config.h>
#include <llvm/ExecutionEngine/Orc/TargetProcess/JITLoaderGDB.h>
#include <unistd.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/ExecutionEngine/Orc/Debugging/ELFDebugObjectPlugin.h>
#else
#include <llvm/ExecutionEngine/Orc/DebugObjectManagerPlugin.h>
#include <llvm/ExecutionEngine/Orc/EPCDebugObjectRegistrar.h>
#endif

#include "jit/backend/llvm_errors.hpp"

namespace setjit::jit {
namespace {

llvm::StringRef name_of(const llvm::jitlink::Symbol& symbol) {
#if LLVM_VERSION_MAJOR >= 20
  return *symbol.getName();
#else
  return symbol.getName();
#endif
}

/// Appends each linked function to the file in which perf looks for a process's generated code.
class PerfMap final : public llvm::orc::ObjectLinkingLayer::Plugin {
public:
  void modifyPassConfig(llvm::orc::MaterializationResponsibility& /*unit*/,
                        llvm::jitlink::LinkGraph& /*graph*/,
                        llvm::jitlink::PassConfiguration& passes) override {
    passes.PostFixupPasses.emplace_back([](llvm::jitlink::LinkGraph& graph) {
      std::ofstream map("/tmp/perf-" + std::to_string(getpid()) + ".map", std::ios::app);
      for (const llvm::jitlink::Symbol* symbol : graph.defined_symbols()) {
        if (!symbol->hasName() || !symbol->isCallable()) continue;
        map << std::hex << symbol->getAddress().getValue() << ' ' << symbol->getSize() << ' '
            << name_of(*symbol).str() << '\n'
            << std::flush;
      }
      return llvm::Error::success();
    });
  }
  llvm::Error notifyFailed(llvm::orc::MaterializationResponsibility& /*unit*/) override {
    return llvm::Error::success();
  }
  llvm::Error notifyRemovingResources(llvm::orc::JITDylib& /*library*/,
                                      llvm::orc::ResourceKey /*key*/) override {
    return llvm::Error::success();
  }
  void notifyTransferringResources(llvm::orc::JITDylib& /*library*/, llvm::orc::ResourceKey /*to*/,
                                   llvm::orc::ResourceKey /*from*/) override {}
};

auto plugin_for_gdb(llvm::orc::ExecutionSession& session) {
  constexpr bool needs_debug_sections = false;
  constexpr bool registers_at_once = true;
#if LLVM_VERSION_MAJOR >= 22
  llvm::Error error = llvm::Error::success();
  auto plugin = std::make_unique<llvm::orc::ELFDebugObjectPlugin>(session, needs_debug_sections,
                                                                  registers_at_once, error);
  check(std::move(error));
  return plugin;
#else
  const auto tell_gdb = llvm::orc::ExecutorAddr::fromPtr(&llvm_orc_registerJITLoaderGDBWrapper);
  return std::make_unique<llvm::orc::DebugObjectManagerPlugin>(
      session, std::make_unique<llvm::orc::EPCDebugObjectRegistrar>(session, tell_gdb),
      needs_debug_sections, registers_at_once);
#endif
}

}  // namespace

void add_debug_symbols(llvm::orc::ObjectLinkingLayer& layer) {
  layer.addPlugin(plugin_for_gdb(layer.getExecutionSession()));
  layer.addPlugin(std::make_unique<PerfMap>());
}

}  // namespace setjit::jit
