// The keys that libedit reads, and the signals that come while it waits for them.
//
// libedit's own handlers send each signal on to the whole process group, which may hold the shell
// that started us, and they also catch signals that we inherited as ignored. So they stay off. Our
// handlers only write to a pipe, and the reader of keys does the rest, outside any handler.
#pragma once

#include <csignal>
#include <list>
#include <optional>

#include <histedit.h>

#include "cli/console/signals.hpp"

namespace setjit::cli {

/// Lives while one line is edited. They do not nest.
class Keyboard {
public:
  explicit Keyboard(EditLine* editor);
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;
  ~Keyboard();

  /// 1 for a key, 0 at the end of the input, and -1 for an error, which is EINTR after Ctrl-C.
  int read(wchar_t& key);
  /// The input that has come already, as some has in the middle of pasted text.
  static std::size_t waiting_bytes();

private:
  void catch_signals();
  void suspend();
  void redraw();

  EditLine* editor_;
  std::optional<TerminalRestoredOnSignal> restored_;
  std::list<SignalHandler> handlers_;
};

}  // namespace setjit::cli
