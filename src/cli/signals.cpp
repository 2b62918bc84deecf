#include "cli/signals.hpp"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>

#include <semaphore.h>
#include <unistd.h>

#include "cli/status.hpp"

namespace setjit::cli {
namespace {

std::atomic<bool> in_scope;
std::atomic<bool> surviving;
sem_t keystrokes;  ///< Posted for each Ctrl-C in a scope, and at the scope's end.

std::atomic<const char*> unfinished_file;

void remove_unfinished_file() {
  if (const char* const file = unfinished_file) unlink(file);
}

[[noreturn]] void exit_interrupted() {
  remove_unfinished_file();
  _exit(static_cast<int>(Status::interrupted));
}

void on_termination(int signal) {
  remove_unfinished_file();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_interrupt(int /*signal*/) {
  if (!in_scope && !surviving) exit_interrupted();
  const int saved = errno;
  sem_post(&keystrokes);
  errno = saved;
}

void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void handle_signals() {
  sem_init(&keystrokes, 0, 0);
  set_handler(SIGINT, on_interrupt);
  // Unlike SIG_IGN, an empty handler is not passed on to the programs that this one starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) set_handler(signal, [](int) {});
  // What a batch system, a closed terminal and `ulimit -t` send. `nohup` has one of them ignored.
  for (const int signal : {SIGTERM, SIGHUP, SIGXCPU}) {
    if (struct sigaction old{}; sigaction(signal, nullptr, &old) == 0 && old.sa_handler == SIG_DFL)
      set_handler(signal, on_termination);
  }
}

RemovedOnSignal::RemovedOnSignal(const std::filesystem::path& file) {
  unfinished_file = file.c_str();
}

RemovedOnSignal::~RemovedOnSignal() { unfinished_file = nullptr; }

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
