// Runs a built-in computation for native code, with the heap as its workspace.
#pragma once

#include <set>
#include <string>

#include "runtime/builtins/builtin.hpp"
#include "runtime/execution/execution.hpp"

namespace setjit::runtime {

class BuiltinCalls final : Execution, Workspace {
public:
  BuiltinCalls(const Execution& execution, const Footprint& footprint, Limits& limits,
               TentativeWork& tentative)
      : Execution(execution), footprint_(footprint), limits_(limits), tentative_(tentative) {}

  /// The symbol's operation on the present arguments, or `no_answer`.
  Word compute(Symbol symbol);
  /// For the host to take.
  std::set<std::string>& warnings() { return warnings_; }

private:
  /// Thrown where an operation does not fit beside what the heap holds, garbage included.
  struct NoRoom {};

  void admit(std::size_t bytes, std::size_t peak_bytes) override;
  Word node(std::uint32_t head, std::span<const Word> fields) override {
    return heap.copy(head, fields);
  }
  const Language& language() const override { return Execution::language; }
  void warn(std::string_view warning) override;

  const Footprint& footprint_;
  Limits& limits_;
  TentativeWork& tentative_;
  bool has_met_large_value_ = false;
  std::set<std::string> warnings_;
};

}  // namespace setjit::runtime
