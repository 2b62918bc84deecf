#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <setjit/error.hpp>

namespace setjit::mcrl2 {

/// Collects the mistakes of one phase of reading, so that a user sees them together. A later phase
/// runs only if there were none, since it would mostly report their consequences.
class Mistakes {
public:
  /// Runs `action`, and tells whether it made no mistake.
  bool attempt(const auto& action) {
    try {
      action();
      return true;
    } catch (const InputError& error) {
      if (found_.empty() || std::string(found_.back().what()) != error.what()) {
        found_.push_back(error);
      }
      if (found_.size() == most) report();
      return false;
    }
  }

  /// Throws the first mistake, if there is one, with the others after it in its text.
  void report() const {
    if (found_.empty()) return;
    const InputError& first = found_.front();
    const std::string text = first.what();
    const std::size_t end_of_line = text.find('\n');
    std::string rest = end_of_line == std::string::npos ? "" : text.substr(end_of_line + 1);
    for (std::size_t i = 1; i < found_.size(); ++i) {
      rest.append(rest.empty() ? "" : "\n").append(found_[i].what());
    }
    throw InputError(first.file(), first.line(), first.column(), first.cause(), rest);
  }

private:
  /// About a screenful, at three lines each.
  static constexpr std::size_t most = 20;

  std::vector<InputError> found_;
};

}  // namespace setjit::mcrl2
