#pragma once

#include <memory>

#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include "jit/backend/llvm_errors.hpp"
#include "jit/backend/session.hpp"

namespace setjit::jit {

/// An LLVM module in a context of its own, on its way to one back end.
class IrModule {
public:
  /// Only a module that is `for_reading` keeps the names of values and blocks.
  IrModule(Session& session, Backend backend, bool for_reading = false) : backend_(backend) {
    change([&] {
      context_ = std::make_unique<llvm::LLVMContext>();
      context_->setDiscardValueNames(!for_reading);
      module_ = std::make_unique<llvm::Module>("rules", *context_);
      session.adopt(*module_, backend);
    });
  }

  Backend backend() const { return backend_; }
  llvm::Module& operator*() const { return *module_; }

  /// All that builds IR runs in here; see llvm_errors.hpp.
  template <class Work>
  auto change(const Work& work) -> decltype(work()) {
    return abandon_on_bad_alloc(work, module_, context_);
  }

private:
  friend class Dylib;

  Backend backend_;
  std::unique_ptr<llvm::LLVMContext> context_;
  std::unique_ptr<llvm::Module> module_;
};

}  // namespace setjit::jit
