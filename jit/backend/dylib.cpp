#include "jit/backend/dylib.hpp"

#include <exception>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include <llvm/ExecutionEngine/Orc/Core.h>

#include "jit/backend/ir_module.hpp"
#include "jit/backend/layers.hpp"
#include "jit/backend/processor.hpp"

namespace setjit::jit {

namespace orc = llvm::orc;

namespace {

/// One look-up, as the definition generator sees it.
struct LookUp {
  const Dylib::Source& source;
  bool has_declined = false;
  std::exception_ptr failure;  ///< Of `source`. It must not pass through ORC.
  orc::SymbolLookupSet defined;
};

/// The blocking form of ORC's look-up waits on a promise, which nothing needs here.
llvm::Expected<orc::SymbolMap> find_symbols(orc::JITDylib& dylib, orc::SymbolLookupSet names) {
  std::optional<llvm::Expected<orc::SymbolMap>> found;
  dylib.getExecutionSession().lookup(
      orc::LookupKind::Static, orc::makeJITDylibSearchOrder(&dylib), std::move(names),
      orc::SymbolState::Ready,
      [&](llvm::Expected<orc::SymbolMap> result) { found.emplace(std::move(result)); },
      orc::NoDependenciesToRegister);
  if (!found) throw runtime::Failure("two threads compile one function");
  return *std::move(found);
}

}  // namespace

class Dylib::Generator final : public orc::DefinitionGenerator {
public:
  explicit Generator(Layers& layers) : layers_(layers) {}

  /// ORC asks before it compiles, and so before another thread can come in.
  void serve(LookUp& look_up) { look_up_ = &look_up; }

  llvm::Error tryToGenerate(orc::LookupState& /*state*/, orc::LookupKind /*kind*/,
                            orc::JITDylib& dylib, orc::JITDylibLookupFlags /*flags*/,
                            const orc::SymbolLookupSet& /*missing*/) override {
    IrModule* module = nullptr;
    try {
      module = look_up_->source();
    } catch (...) {
      look_up_->failure = std::current_exception();
    }
    look_up_->has_declined = module == nullptr;
    if (module == nullptr) return llvm::Error::success();
    for (const llvm::Function& function : **module) {
      if (!function.isDeclaration())
        look_up_->defined.add(layers_.execution().intern(function.getName()));
    }
    return layers_.of(module->backend())
        .add(dylib, orc::ThreadSafeModule(std::move(module->module_), std::move(module->context_)));
  }

private:
  Layers& layers_;
  LookUp* look_up_ = nullptr;
};

Dylib::Dylib(std::shared_ptr<Session> session) : session_(std::move(session)) {}

Dylib::~Dylib() {
  const std::lock_guard lock(session_->mutex_);
  if (layers_ == nullptr || layers_ != session_->layers_.get()) return;
  try {
    abandon_on_bad_alloc([&] { llvm::consumeError(layers_->execution().removeJITDylib(*dylib_)); },
                         session_->layers_);
  } catch (const std::bad_alloc&) {
    return;
  }
}

Dylib::Addresses Dylib::look_up(const std::string& name, const Source& source) {
  const std::lock_guard lock(session_->mutex_);
  Layers& layers = session_->layers();
  LookUp look_up{source};
  Addresses addresses;
  const auto find = [&]() -> llvm::Error {
    if (layers_ != &layers) {
      dylib_ = &layers.create_dylib();
      generator_ = &dylib_->addGenerator(std::make_unique<Generator>(layers));
      layers_ = &layers;
    }
    orc::JITDylib& dylib = *dylib_;
    generator_->serve(look_up);
    auto found = find_symbols(dylib, orc::SymbolLookupSet(layers.execution().intern(name)));
    if (found && look_up.defined.size() > 1)
      found = find_symbols(dylib, std::move(look_up.defined));
    if (!found) return found.takeError();
    for (const auto& [symbol, definition] : *found)
      addresses.emplace(*symbol, definition.getAddress().toPtr<const void*>());
    return llvm::Error::success();
  };
  llvm::Error error = [&] {
    try {
      return find();
    } catch (...) {
      if (session_->layers_.get() == &layers)
        static_cast<void>(session_->layers_.release());  // NOLINT(bugprone-unused-return-value)
      throw;
    }
  }();

  if (!error) {
    processor::synchronise_instruction_streams();
    return addresses;
  }
  if (!look_up.has_declined) {
    // ORC never tries a failed symbol again, so the next look-up starts a new JITDylib. This one
    // keeps its code until the session ends.
    layers_ = nullptr;
    layers.fail(std::move(error));
  }
  llvm::consumeError(std::move(error));
  if (look_up.failure) std::rethrow_exception(look_up.failure);
  return {};
}

}  // namespace setjit::jit
