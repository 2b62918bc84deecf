// A name space of functions in a session, which ORC calls a JITDylib. Their code goes when it goes.
//
// There is one way to code: a look-up. If the name is not defined, ORC asks this dylib's definition
// generator, which gets a module from the caller and adds it to the layer of its back end. The
// look-up then has that module compiled and linked.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <unordered_map>

#include "jit/backend/session.hpp"

namespace llvm::orc {
class JITDylib;
}

namespace setjit::jit {

class IrModule;

/// Threads may share it, but no two may define one name at once.
class Dylib {
public:
  using Addresses = std::unordered_map<std::string, const void*>;
  /// Gives a module that defines the wanted name and only other new ones, or null. The dylib takes
  /// its contents. This runs inside ORC, so it must look nothing up. It may throw.
  using Source = std::function<IrModule*()>;

  explicit Dylib(std::shared_ptr<Session> session);
  Dylib(const Dylib&) = delete;
  ~Dylib();

  const std::shared_ptr<Session>& session() const { return session_; }

  /// The code of a function, and of all others that were compiled with it. Empty if `source` was
  /// asked and had none.
  Addresses look_up(const std::string& name, const Source& source);
  /// The same for a module that is written already.
  Addresses look_up(const std::string& name, IrModule& module) {
    return look_up(name, [&] { return &module; });
  }

private:
  class Generator;

  std::shared_ptr<Session> session_;
  /// These are made on first use, and are void unless `layers_` is still the session's.
  Layers* layers_ = nullptr;
  llvm::orc::JITDylib* dylib_ = nullptr;
  Generator* generator_ = nullptr;
};

}  // namespace setjit::jit
