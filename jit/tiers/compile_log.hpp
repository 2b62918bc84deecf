#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setjit::jit {

/// Keeps the lines for the host's log until a thread of the host's, which holds no lock, comes by.
/// Threads may share it.
class CompileLog {
public:
  using Receiver = std::function<void(std::string_view)>;

  explicit CompileLog(Receiver receiver) : receiver_(std::move(receiver)) {}

  bool is_wanted() const { return static_cast<bool>(receiver_); }

  void add(std::string line) {
    if (!is_wanted()) return;
    const std::lock_guard lock(mutex_);
    lines_.push_back(std::move(line));
    has_lines_ = true;
  }

  void deliver() {
    if (!has_lines_.load(std::memory_order_relaxed)) return;
    std::vector<std::string> lines;
    {
      const std::lock_guard lock(mutex_);
      lines.swap(lines_);
      has_lines_ = false;
    }
    for (const std::string& line : lines) receiver_(line);
  }

private:
  Receiver receiver_;
  std::mutex mutex_;
  std::vector<std::string> lines_;
  std::atomic<bool> has_lines_ = false;
};

}  // namespace setjit::jit
