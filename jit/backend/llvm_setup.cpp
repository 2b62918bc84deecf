#include "jit/backend/llvm_setup.hpp"

#include <new>
#include <utility>

#include <llvm/Support/CommandLine.h>
#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/TargetSelect.h>

#include "jit/backend/processor.hpp"

namespace setjit::jit {
namespace {

/// Switches off what costs compile time and gains nothing on code without loops over memory.
std::vector<std::string> set_options() {
  std::vector<std::string> refused;
  const auto set = [&](const char* name, const char* value) {
    llvm::cl::Option* const option = llvm::cl::getRegisteredOptions().lookup(name);
    if (option == nullptr || option->addOccurrence(0, name, value)) refused.emplace_back(name);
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
  for (const auto& [name, value] : processor::llvm_options) set(name, value);
  return refused;
}

}  // namespace

const std::vector<std::string>& set_up_llvm() {
  static const std::vector<std::string> refused = [] {
    // Without a handler, LLVM aborts where `malloc` fails.
    llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { throw std::bad_alloc(); });
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    return set_options();
  }();
  return refused;
}

}  // namespace setjit::jit
