#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

#include "cli/values.hpp"

namespace setjit::cli {

/// The progress line of one piece of work. It appears on a terminal once the work has lasted a
/// while, and goes with this object.
class ProgressLine {
public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  bool is_visible() const { return visible_; }
  /// Where it is time for a new line, shows `count` of `what` and their rate, `details` and the
  /// time.
  void update(std::uint64_t count, const std::string& what, const std::string& details);

private:
  const bool visible_;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point shown_at_ = start_;
  std::uint64_t shown_count_ = 0;
};

/// The progress of rewriting.
class Progress {
public:
  explicit Progress(std::size_t engines = 1) : shares_(engines) {}

  /// Takes the steps so far and the present memory of one engine, on that engine's thread.
  void update(std::size_t engine, std::uint64_t steps, std::size_t bytes);

private:
  struct Share {
    std::uint64_t steps = 0;
    std::size_t bytes = 0;
  };

  ProgressLine line_;
  std::mutex mutex_;
  std::vector<Share> shares_;
};

}  // namespace setjit::cli
