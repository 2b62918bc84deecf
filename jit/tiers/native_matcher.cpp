#include "jit/tiers/native_matcher.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "jit/backend/ir_module.hpp"
#include "jit/lowering/states/match_lowering.hpp"

namespace setjit::jit {
namespace {

/// Enough for the whole automaton of a small rule set, and some tens of milliseconds to compile.
constexpr std::size_t edges_built_ahead = 256;
/// Compiling an edge takes about as long as interpreting it so many times.
constexpr std::size_t misses_per_edge = 2048;

}  // namespace

NativeMatcher::NativeMatcher(std::shared_ptr<Session> session, automaton::MatchAutomaton& automaton,
                             const runtime::IteratedSymbols& iterated)
    : dylib_(std::move(session)), automaton_(automaton), iterated_(iterated) {
  for (std::uint32_t i = 0; i < automaton.signature().symbol_count(); ++i) {
    const auto arity = static_cast<std::int32_t>(automaton.signature()[runtime::Symbol{i}].arity());
    default_arities_.push_back(automaton.starts_goals(runtime::Symbol{i}) ? -1 : arity);
  }
}

std::size_t NativeMatcher::prepare() {
  const bool is_stale =
      automaton_.generation() != generation_ ||
      (automaton_.edge_count() > compiled_edges_ && misses_ > misses_per_edge * compiled_edges_);
  if (function_ != nullptr && !is_stale) return growth_;
  automaton_.explore(edges_built_ahead);

  IrModule module(*dylib_.session(), Backend::unoptimised);
  const std::string name = "match." + std::to_string(compilations_++);
  module.change([&] {
    llvm::LLVMContext& context = (*module).getContext();
    auto* const type = llvm::FunctionType::get(llvm::Type::getInt32Ty(context),
                                               {llvm::PointerType::getUnqual(context)}, false);
    auto* const function =
        llvm::Function::Create(type, llvm::Function::ExternalLinkage, name, *module);
    function->setDoesNotThrow();
    growth_ = std::max(growth_, lower_matcher(automaton_, iterated_, default_arities_, *function));
  });
  const void* const code = dylib_.look_up(name, module).at(name);
  function_ = reinterpret_cast<decltype(function_)>(const_cast<void*>(code));
  compiled_edges_ = automaton_.edge_count();
  generation_ = automaton_.generation();
  misses_ = 0;
  return growth_;
}

// Generated code has no type signature in front of it for the sanitizer to read.
#ifdef __clang__
[[clang::no_sanitize("function")]]
#endif
NativeMatcher::Exit NativeMatcher::run(automaton::interpreters::Cursor& cursor) {
  const Exit exit = function_(&cursor);
  if (exit == Exit::unknown_state || exit == Exit::unknown_edge) ++misses_;
  return exit;
}

}  // namespace setjit::jit
