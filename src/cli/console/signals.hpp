// Ctrl-C ends the process with status 130, except inside an `Interruptible` scope.
#pragma once

#include <csignal>
#include <filesystem>
#include <stop_token>
#include <thread>

namespace setjit::cli {

/// Also turns a closed pipe and the limit on a file's size from signals into errors of `write`.
/// A signal that the process has inherited as ignored stays ignored, here and in all below.
void handle_signals();
/// From now on, Ctrl-C outside a scope does nothing.
void survive_interrupts();

/// While one exists, a signal that ends the process removes this file first. They do not nest.
class RemovedOnSignal {
public:
  /// `file` must outlive it.
  explicit RemovedOnSignal(const std::filesystem::path& file);
  RemovedOnSignal(const RemovedOnSignal&) = delete;
  RemovedOnSignal& operator=(const RemovedOnSignal&) = delete;
  ~RemovedOnSignal();
};

/// While one exists, a signal that ends the process first gives the terminal of standard input the
/// modes that it has now. They do not nest.
class TerminalRestoredOnSignal {
public:
  TerminalRestoredOnSignal();
  TerminalRestoredOnSignal(const TerminalRestoredOnSignal&) = delete;
  TerminalRestoredOnSignal& operator=(const TerminalRestoredOnSignal&) = delete;
  ~TerminalRestoredOnSignal();
};

/// While one exists, a signal goes to this handler instead.
class SignalHandler {
public:
  SignalHandler(int signal, void (*handler)(int));
  SignalHandler(const SignalHandler&) = delete;
  SignalHandler& operator=(const SignalHandler&) = delete;
  ~SignalHandler();

private:
  int signal_;
  struct sigaction before_;
};

/// While one exists, Ctrl-C requests a stop instead. These scopes do not nest.
class Interruptible {
public:
  /// What to do where the scope outlasts a Ctrl-C by half a second.
  enum class Overdue { wait, exit };

  explicit Interruptible(Overdue overdue = Overdue::exit);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

  std::stop_token token() const { return source_.get_token(); }
  /// Throws `Stopped` where Ctrl-C has been pressed.
  void check() const;

private:
  void watch(Overdue overdue);

  std::stop_source source_;
  std::thread watcher_;  ///< A signal handler may not request the stop itself: that runs callbacks.
};

}  // namespace setjit::cli
