#include "jit/backend/quick/quick_layer.hpp"

#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

#include <llvm/Config/llvm-config.h>
#include <llvm/ExecutionEngine/JITLink/JITLink.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>

#include "jit/backend/quick/accepted.hpp"
#include "jit/backend/quick/encoder.hpp"
#include "jit/backend/quick/register_allocation.hpp"
#include "jit/backend/quick/selection.hpp"

namespace setjit::jit::quick {
namespace {

namespace jitlink = llvm::jitlink;

std::unique_ptr<jitlink::LinkGraph> empty_graph(llvm::orc::ExecutionSession& session) {
#if LLVM_VERSION_MAJOR >= 20
  return std::make_unique<jitlink::LinkGraph>("quick", session.getSymbolStringPool(),
                                              session.getTargetTriple(), llvm::SubtargetFeatures(),
                                              jitlink::getGenericEdgeKindName);
#else
  return std::make_unique<jitlink::LinkGraph>("quick", session.getTargetTriple(),
                                              jitlink::getGenericEdgeKindName);
#endif
}

/// Each module gets pages of its own. If all began at the start of one, they would compete for a
/// few sets of the processor's caches. So each begins where the last has ended in its page.
constexpr std::size_t smallest_page = 4096;

/// The code refers to nothing by name, so the graph has no edges.
std::unique_ptr<jitlink::LinkGraph> compile(const llvm::Module& module,
                                            llvm::orc::ExecutionSession& session,
                                            std::size_t& offset) {
  struct Placed {
    llvm::StringRef name;
    std::size_t begin;
    std::size_t end;
  };
  std::vector<std::uint8_t> bytes;
  std::vector<Placed> functions;
  for (const llvm::Function& function : module) {
    if (function.isDeclaration()) continue;
    LinearCode code = select_operations(function);
    const Allocation allocation = allocate_registers(code);
    const std::size_t begin = bytes.size();
    encode(code, allocation, bytes);
    functions.push_back({function.getName(), begin, bytes.size()});
  }

  if (offset + bytes.size() > smallest_page) offset = 0;
  auto graph = empty_graph(session);
  using llvm::orc::MemProt;
  using llvm::operator|;
  jitlink::Block& block =
      graph->createContentBlock(graph->createSection(".text", MemProt::Read | MemProt::Exec),
                                graph->allocateContent(llvm::ArrayRef(
                                    reinterpret_cast<const char*>(bytes.data()), bytes.size())),
                                llvm::orc::ExecutorAddr(), smallest_page, offset);
  offset = llvm::alignTo(offset + bytes.size(), function_alignment) % smallest_page;
  for (const auto& [name, begin, end] : functions) {
    constexpr bool is_callable = true;
    constexpr bool is_live = true;
    graph->addDefinedSymbol(block, begin, name, end - begin, jitlink::Linkage::Strong,
                            jitlink::Scope::Default, is_callable, is_live);
  }
  return graph;
}

}  // namespace

void QuickLayer::emit(std::unique_ptr<llvm::orc::MaterializationResponsibility> symbols,
                      llvm::orc::ThreadSafeModule module) {
  const llvm::Module& ir = *module.getModuleUnlocked();
  assert(!llvm::verifyModule(ir, &llvm::errs()));
  if (!is_accepted(ir)) return fallback_.emit(std::move(symbols), std::move(module));
  auto graph = compile(ir, getExecutionSession(), next_offset_);
  linker_.emit(std::move(symbols), std::move(graph));
}

}  // namespace setjit::jit::quick
