// A machine's three stacks. Only the limit on memory bounds their depth.
//
// The native stack holds return addresses. The root stack holds every term that is live across a
// call, so the collector needs no stack maps. The runtime's own walks over terms keep their frames
// there too, because they may call native code, and so the collector, at any depth. The work stack
// holds the frames of a result that is being interned, which the collector need not visit.
//
// Each call from the runtime into native code sets a *watermark*. The roots below it cannot change
// until that call returns, so collections of the nursery visit them only once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "runtime/memory/growing_region.hpp"
#include "runtime/native/registers.hpp"

namespace setjit::runtime {

class Stacks {
public:
  /// The stacks keep their pointers in `registers`.
  explicit Stacks(Registers& registers) : registers_(registers) {}

  /// Makes them anew, with room for so many bytes. Changes nothing if it throws.
  void reserve(std::size_t bytes);
  /// Empties them, and gives back most of their memory.
  void clear();
  /// Gets the memory for all that native code can push until its next poll. False if the system
  /// refuses.
  bool make_room() {
    return native_.try_grow_to(native_bytes() + slack) && roots_.try_grow_to(root_bytes() + slack);
  }
  /// Notes how much they hold now.
  void measure() { deepest_ = std::max(deepest_, native_bytes() + root_bytes() + work_bytes()); }
  /// The most that they were seen to hold since they were cleared.
  std::size_t deepest() const { return deepest_; }

  // The root stack.
  void push(Word word) { *registers_.roots++ = word; }
  /// For a loop that may push any number of roots between two polls.
  void push_growing(Word word) {
    roots_.grow_to(root_bytes() + slack);
    push(word);
  }
  Word pop() {
    drop_to(top() - 1);
    return *top();
  }
  void drop_to(Word* place) { clean_ = std::min(clean_, registers_.roots = place); }
  /// Takes in the roots that have been written past the top.
  void raise_to(Word* place) { registers_.roots = place; }
  Word* top() const { return registers_.roots; }
  std::span<Word> roots() const { return {roots_.at<Word>(), top()}; }
  /// No root below this points to a young node.
  Word* first_unclean() const { return clean_; }
  void note_collection() { clean_ = top(); }

  Word* watermark() const { return watermark_; }
  /// Gives the one before.
  Word* set_watermark(Word* place) { return std::exchange(watermark_, place); }
  /// Native code is about to run, and may change any root above the watermark.
  void note_native_code() { clean_ = std::min(clean_, watermark_); }

  // The native stack.
  const GrowingRegion& native() const { return native_; }
  [[gnu::always_inline]] std::size_t native_bytes() const {
    return registers_.entry_frame == nullptr ? 0 : bytes_below(registers_.stack_top);
  }
  /// Those of the frames since the latest call from the runtime.
  [[gnu::always_inline]] std::size_t native_bytes_since_entry() const {
    return bytes_below(registers_.entry_frame);
  }

  // The work stack.
  Word*& work_top() { return work_top_; }
  void grow_work_by(std::size_t words) { work_.grow_to(work_bytes() + words * sizeof(Word)); }

private:
  /// Room on each stack for what native code pushes between two polls: under 4 KiB a tick, or 8
  /// MiB. The other half of the native stack's is for LLVM, and the host's callbacks and signal
  /// handlers.
  static constexpr std::size_t slack = std::size_t{16} << 20U;

  [[gnu::always_inline]] static std::size_t bytes_below(const void* frame) {
    return static_cast<const char*>(frame) - static_cast<const char*>(__builtin_frame_address(0));
  }
  std::size_t root_bytes() const { return roots().size_bytes(); }
  std::size_t work_bytes() const { return (work_top_ - work_.at<Word>()) * sizeof(Word); }

  Registers& registers_;
  GrowingRegion native_;
  GrowingRegion roots_;
  GrowingRegion work_;
  Word* work_top_ = nullptr;
  Word* watermark_ = nullptr;
  Word* clean_ = nullptr;
  std::size_t deepest_ = 0;
};

}  // namespace setjit::runtime
