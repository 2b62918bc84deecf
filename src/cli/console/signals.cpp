#include "cli/console/signals.hpp"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>

#include <semaphore.h>
#include <termios.h>
#include <unistd.h>

#include "cli/status.hpp"

namespace setjit::cli {
namespace {

std::atomic<bool> in_scope;
std::atomic<bool> surviving;
sem_t keystrokes;  ///< Posted for each Ctrl-C in a scope, and at the scope's end.

std::atomic<const char*> unfinished_file;

termios terminal_modes;
std::atomic<bool> has_terminal_modes;

void tidy_up() {
  if (const char* const file = unfinished_file) unlink(file);
  if (!has_terminal_modes) return;
  // In the background, the terminal is another job's.
  if (const pid_t owner = tcgetpgrp(STDIN_FILENO); owner < 0 || owner == getpgrp())
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal_modes);
}

[[noreturn]] void exit_interrupted() {
  tidy_up();
  _exit(static_cast<int>(Status::interrupted));
}

void on_termination(int signal) {
  tidy_up();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_interrupt(int /*signal*/) {
  if (!in_scope && !surviving) exit_interrupted();
  const int saved = errno;
  sem_post(&keystrokes);
  errno = saved;
}

/// Returns what the signal did before. One that is ignored stays so: `nohup` asks that of SIGHUP,
/// and a script asks it of SIGINT and SIGQUIT for what it runs in the background.
struct sigaction set_handler(int signal, void (*handler)(int)) {
  struct sigaction before{};
  sigaction(signal, nullptr, &before);
  if (before.sa_handler == SIG_IGN) return before;
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
  return before;
}

}  // namespace

void handle_signals() {
  sem_init(&keystrokes, 0, 0);
  set_handler(SIGINT, on_interrupt);
  // Unlike SIG_IGN, an empty handler is not passed on to the programs that this one starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) set_handler(signal, [](int) {});
  // What a batch system, a closed terminal, `ulimit -t` and the key for quitting send.
  for (const int signal : {SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGHUP, SIGXCPU, SIGQUIT})
    set_handler(signal, on_termination);
}

RemovedOnSignal::RemovedOnSignal(const std::filesystem::path& file) {
  unfinished_file = file.c_str();
}

RemovedOnSignal::~RemovedOnSignal() { unfinished_file = nullptr; }

TerminalRestoredOnSignal::TerminalRestoredOnSignal() {
  has_terminal_modes = tcgetattr(STDIN_FILENO, &terminal_modes) == 0;
}

TerminalRestoredOnSignal::~TerminalRestoredOnSignal() { has_terminal_modes = false; }

SignalHandler::SignalHandler(int signal, void (*handler)(int))
    : signal_(signal), before_(set_handler(signal, handler)) {}

SignalHandler::~SignalHandler() { sigaction(signal_, &before_, nullptr); }

void survive_interrupts() { surviving = true; }

Interruptible::Interruptible(Overdue overdue) {
  while (sem_trywait(&keystrokes) == 0) continue;
  in_scope = true;
  watcher_ = std::thread([this, overdue] { watch(overdue); });
}

Interruptible::~Interruptible() {
  in_scope = false;
  sem_post(&keystrokes);
  watcher_.join();
}

void Interruptible::check() const {
  if (source_.stop_requested()) throw Stopped(StopReason::cancelled);
}

void Interruptible::watch(Overdue overdue) {
  while (sem_wait(&keystrokes) != 0) continue;
  if (!in_scope) return;
  source_.request_stop();
  if (overdue == Overdue::wait) return;
  constexpr timespec pause{.tv_sec = 0, .tv_nsec = 5'000'000};
  for (int pauses = 0; pauses < 100 && in_scope; ++pauses) nanosleep(&pause, nullptr);
  if (in_scope) exit_interrupted();
}

}  // namespace setjit::cli
