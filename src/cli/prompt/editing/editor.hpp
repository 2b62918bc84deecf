// Line editing on a terminal, through libedit.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <histedit.h>

#include "cli/prompt/editing/history.hpp"
#include "cli/prompt/editing/keyboard.hpp"

namespace setjit::cli {

struct Completion {
  std::string_view typed;               ///< The end of the line that is being completed.
  std::vector<std::string> candidates;  ///< Each starts with `typed`.
};

class Editor {
public:
  enum class Outcome { line, cancelled, end };
  /// Gets the line up to the cursor.
  using Completer = std::function<Completion(std::string_view)>;

  explicit Editor(Completer completer);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  Outcome read(std::string& line, std::string_view prompt);
  void remember(const std::string& entry) { history_->add(entry); }

private:
  static Editor& of(EditLine* state);
  unsigned char complete();
  void list(const std::vector<std::string>& candidates) const;

  Completer completer_;
  std::FILE* screen_;
  std::string prompt_;
  std::optional<InputHistory> history_;  ///< Made once the locale is set, in which it is read.
  std::unique_ptr<EditLine, void (*)(EditLine*)> state_;
  std::optional<Keyboard> keyboard_;  ///< While a line is read.
};

}  // namespace setjit::cli
