#pragma once

#include <coroutine>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace setjit::automaton::interpreters {

/// A function that calls others of its kind with `co_await`, to any depth: its frame is on the
/// heap, and every call and return passes through the loop in `run`.
class [[nodiscard]] Task {
public:
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct promise_type {
    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    static std::suspend_always initial_suspend() { return {}; }
    static std::suspend_always final_suspend() noexcept { return {}; }
    void return_value(std::int32_t result) { value = result; }
    static void unhandled_exception() { throw; }

    Handle callee;
    bool may_be_abandoned = false;
    std::int32_t value = 0;  ///< Its own result, and before that its callees'.
  };

  Task(Task&& other) noexcept : own_(std::exchange(other.own_, {})) {}
  ~Task() {
    if (own_) own_.destroy();
  }

  static bool await_ready() { return false; }
  void await_suspend(Handle caller) {
    caller_ = caller;
    caller.promise().callee = std::exchange(own_, {});
  }
  std::int32_t await_resume() const { return caller_.promise().value; }

  /// The result of a task that has been abandoned.
  static constexpr std::int32_t abandoned = INT32_MIN;
  Task abandonable() && {
    own_.promise().may_be_abandoned = true;
    return std::move(*this);
  }

  /// Runs a task to its end. `poll` gets the depth at each call and return. Where it gives true,
  /// the innermost abandonable task is dropped, with all that it has called.
  template <class Poll>
  static void run(Task task, Poll poll) {
    std::vector<Task> stack;
    for (stack.push_back(std::move(task)); !stack.empty();) {
      const Handle top = stack.back().own_;
      top.resume();
      if (top.done()) {
        finish(stack, top.promise().value);
      } else {
        stack.push_back(Task(top.promise().callee));
      }
      if (!poll(stack.size())) continue;
      while (!stack.back().own_.promise().may_be_abandoned) stack.pop_back();
      finish(stack, abandoned);
    }
  }

private:
  explicit Task(Handle own) : own_(own) {}

  static void finish(std::vector<Task>& stack, std::int32_t result) {
    stack.pop_back();
    if (!stack.empty()) stack.back().own_.promise().value = result;
  }

  Handle own_;
  Handle caller_;
};

}  // namespace setjit::automaton::interpreters
