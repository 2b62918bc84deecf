// Calls from the runtime into a rule set's native code.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include <tsl/robin_map.h>

#include "runtime/execution/stacks.hpp"
#include "runtime/memory/stack_switch.hpp"
#include "runtime/native/code.hpp"

namespace setjit::runtime {

class NativeCalls {
public:
  NativeCalls(Registers& registers, Stacks& stacks, Code& code)
      : registers_(registers), stacks_(stacks) {
    registers_.runtime = reinterpret_cast<const void*>(&setjit_leave);
    registers_.attempt.entry = reinterpret_cast<const void*>(&setjit_attempt);
    use(code);
  }

  /// Switches to other code for the same symbols, between two rewrites.
  void use(Code& code) {
    if (code_ == &code) return;
    code_ = &code;
    registers_.code = code.table();
    fields_.clear();
  }
  Code& code() const { return *code_; }
  /// `setjit_leave` while the function has no code.
  const void* entry(FunctionId function) const {
    return registers_.code[function.index()].load(std::memory_order_acquire);
  }
  bool has_code(FunctionId function) const { return entry(function) != registers_.runtime; }
  /// As in `Code`, where it takes a lock.
  std::uint32_t fields_of_thunk(std::uint32_t head) {
    const auto known = fields_.find(head);
    if (known != fields_.end()) return known->second;
    return fields_[head] = code_->fields_of_thunk(FunctionId{head});
  }

  /// Of the next call, or of the one that native code has made of the runtime.
  Word& argument(std::size_t index) {
    return index < register_arguments ? registers_.arguments[index]
                                      : registers_.heap[index - register_arguments];
  }
  /// If the work halts meanwhile, the result means nothing. That goes for the next two as well.
  Word call(FunctionId function) {
    Word* const watermark = stacks_.set_watermark(stacks_.top());
    const StackSwitch announced(registers_.entry_frame == nullptr ? &stacks_.native() : nullptr);
    setjit_enter(&registers_, entry(function), function.index());
    stacks_.set_watermark(watermark);
    return registers_.arguments[0];
  }
  Word force(Word term) {
    term = resolve(term);
    if (!is_thunk(term)) return term;
    argument(0) = term;
    return call(FunctionId{node_of(term)->head});
  }
  /// Rewrites until a step at most so far below the root. With a negative depth, it forces.
  void advance(Word term, std::int64_t visible_depth) {
    term = resolve(term);
    const FunctionId step =
        is_thunk(term) && visible_depth >= 0 ? code_->stepping(node_of(term)->head) : FunctionId{};
    if (!step) {
      force(term);
      return;
    }
    argument(0) = term;
    argument(1) = small(visible_depth);
    call(step);
  }

private:
  Registers& registers_;
  Stacks& stacks_;
  Code* code_ = nullptr;
  tsl::robin_map<std::uint32_t, std::uint32_t> fields_;
};

}  // namespace setjit::runtime
