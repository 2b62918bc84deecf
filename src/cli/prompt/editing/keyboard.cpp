#include "cli/prompt/editing/keyboard.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cwchar>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

namespace setjit::cli {
namespace {

/// A byte for each signal. It is never closed, since a handler may be running on another thread.
std::array<int, 2> caught_signals{-1, -1};

void note_signal(int signal) {
  const int saved = errno;
  const auto byte = static_cast<char>(signal);
  [[maybe_unused]] const ssize_t written = write(caught_signals[1], &byte, 1);
  errno = saved;
}

/// 0 where there is none.
int take_signal() {
  char byte = 0;
  return read(caught_signals[0], &byte, 1) == 1 ? byte : 0;
}

/// Job control stops a process that calls this from the background.
void await_foreground() { tcdrain(STDIN_FILENO); }

}  // namespace

Keyboard::Keyboard(EditLine* editor) : editor_(editor) {
  if (caught_signals[0] < 0 && pipe2(caught_signals.data(), O_CLOEXEC | O_NONBLOCK) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read from the terminal");
  }
  await_foreground();
  restored_.emplace();
  catch_signals();
}

Keyboard::~Keyboard() {
  handlers_.clear();
  while (const int signal = take_signal()) {
    if (signal == SIGTSTP) std::raise(SIGTSTP);
  }
}

void Keyboard::catch_signals() {
  for (const int signal : {SIGINT, SIGTSTP, SIGCONT, SIGWINCH}) {
    handlers_.emplace_back(signal, note_signal);
  }
}

int Keyboard::read(wchar_t& key) {
  for (std::mbstate_t state{};;) {
    std::array<pollfd, 2> sources{
        {{.fd = STDIN_FILENO, .events = POLLIN}, {.fd = caught_signals[0], .events = POLLIN}}};
    if (poll(sources.data(), sources.size(), -1) < 0 && errno != EINTR) return -1;
    const int signal = take_signal();
    if (signal == SIGINT) {
      errno = EINTR;
      return -1;
    }
    if (signal == SIGTSTP) suspend();
    if (signal == SIGCONT) redraw();
    if (signal == SIGWINCH) el_resize(editor_);
    if (signal != 0 || sources[0].revents == 0) continue;

    char byte = 0;
    const ssize_t size = ::read(STDIN_FILENO, &byte, 1);
    if (size < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (size <= 0) return static_cast<int>(size);
    std::size_t used = std::mbrtowc(&key, &byte, 1, &state);
    if (used == static_cast<std::size_t>(-1)) {  // It may still start the next character.
      state = {};
      used = std::mbrtowc(&key, &byte, 1, &state);
    }
    if (used <= 1) return 1;
    if (used == static_cast<std::size_t>(-1)) state = {};
  }
}

std::size_t Keyboard::waiting_bytes() {
  int count = 0;
  return ioctl(STDIN_FILENO, FIONREAD, &count) == 0 ? count : 0;
}

void Keyboard::suspend() {
  el_set(editor_, EL_PREP_TERM, 0);
  handlers_.clear();
  std::raise(SIGTSTP);
  await_foreground();
  catch_signals();
  redraw();
}

/// While the process was stopped, a shell may have changed the terminal's modes and size.
void Keyboard::redraw() {
  el_set(editor_, EL_PREP_TERM, 0);
  el_set(editor_, EL_PREP_TERM, 1);
  el_resize(editor_);
  std::FILE* screen = nullptr;
  el_get(editor_, EL_GETFP, 1, &screen);
  std::fputc('\r', screen);
  el_set(editor_, EL_REFRESH);
}

}  // namespace setjit::cli
