#include "jit/passes/pipeline.hpp"

#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/BasicAliasAnalysis.h>
#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/BranchProbabilityInfo.h>
#include <llvm/Analysis/LazyValueInfo.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/OptimizationRemarkEmitter.h>
#include <llvm/Analysis/PostDominators.h>
#include <llvm/Analysis/ProfileSummaryInfo.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/TargetTransformInfo.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/PassInstrumentation.h>
#include <llvm/IR/PassManager.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/Transforms/InstCombine/InstCombine.h>
#include <llvm/Transforms/Scalar/CorrelatedValuePropagation.h>
#include <llvm/Transforms/Scalar/EarlyCSE.h>
#include <llvm/Transforms/Scalar/JumpThreading.h>
#include <llvm/Transforms/Scalar/SimplifyCFG.h>
#if LLVM_VERSION_MAJOR >= 20
#include <llvm/Analysis/LastRunTrackingAnalysis.h>
#endif

namespace setjit::jit {
namespace {

// PassBuilder would register every analysis, and link every pass of LLVM into the program.
template <class... Analyses>
void register_analyses(llvm::FunctionAnalysisManager& manager) {
  (manager.registerPass([] { return Analyses(); }), ...);
}

}  // namespace

void run_pipeline(llvm::Module& module, llvm::TargetMachine& target) {
  llvm::ModuleAnalysisManager of_modules;
  of_modules.registerPass([] { return llvm::ProfileSummaryAnalysis(); });
  llvm::FunctionAnalysisManager analyses;
  analyses.registerPass([&] { return llvm::ModuleAnalysisManagerFunctionProxy(of_modules); });
  analyses.registerPass([&] { return target.getTargetIRAnalysis(); });
  analyses.registerPass([] {
    llvm::AAManager aliases;
    aliases.registerFunctionAnalysis<llvm::BasicAA>();
    return aliases;
  });
  register_analyses<llvm::AssumptionAnalysis, llvm::BasicAA, llvm::BlockFrequencyAnalysis,
                    llvm::BranchProbabilityAnalysis, llvm::DominatorTreeAnalysis,
                    llvm::LazyValueAnalysis, llvm::LoopAnalysis,
                    llvm::OptimizationRemarkEmitterAnalysis, llvm::PassInstrumentationAnalysis,
                    llvm::PostDominatorTreeAnalysis, llvm::TargetLibraryAnalysis>(analyses);
#if LLVM_VERSION_MAJOR >= 20
  register_analyses<llvm::LastRunTrackingAnalysis>(analyses);
#endif

  llvm::FunctionPassManager passes;
  passes.addPass(llvm::SimplifyCFGPass());
  passes.addPass(llvm::EarlyCSEPass());
  passes.addPass(llvm::InstCombinePass());
  passes.addPass(llvm::JumpThreadingPass());
  passes.addPass(llvm::CorrelatedValuePropagationPass());
  passes.addPass(
      llvm::SimplifyCFGPass(llvm::SimplifyCFGOptions().convertSwitchToLookupTable(true)));
  passes.addPass(llvm::InstCombinePass());
  for (llvm::Function& function : module) {
    if (!function.isDeclaration()) passes.run(function, analyses);
  }
}

}  // namespace setjit::jit
