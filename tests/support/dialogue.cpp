#include "support/dialogue.hpp"

#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "support/environment.hpp"

namespace setjit::test {

Dialogue::Dialogue(Channel channel, std::vector<std::string> arguments,
                   const std::vector<std::string>& settings,
                   const std::vector<std::string>& launcher) {
  arguments.insert(arguments.begin(), SETJIT_PROGRAM);
  arguments.insert(arguments.begin(), launcher.begin(), launcher.end());
  arguments.insert(arguments.begin(), settings.begin(), settings.end());
  arguments.insert(arguments.begin(), {"env", "TERM=xterm", "NO_COLOR=1",
                                       "SETJIT_HISTORY=", "EDITRC=/dev/null", "VISUAL="});
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& word : arguments) words.push_back(word.data());
  words.push_back(nullptr);

  if (channel == Channel::terminal) {
    const winsize size{.ws_row = 50, .ws_col = 200};
    child_ = forkpty(&output_, nullptr, nullptr, &size);
    if (child_ > 0) input_ = dup(output_);
  } else {
    std::array<int, 2> in{};
    std::array<int, 2> out{};
    const bool piped = pipe2(in.data(), O_CLOEXEC) == 0 && pipe2(out.data(), O_CLOEXEC) == 0;
    child_ = piped ? fork() : -1;
    if (child_ == 0) {
      dup2(in[0], STDIN_FILENO);
      dup2(out[1], STDOUT_FILENO);
      dup2(out[1], STDERR_FILENO);
    }
    close(in[0]);
    close(out[1]);
    input_ = in[1];
    output_ = out[0];
  }
  if (child_ < 0) throw std::runtime_error("cannot start the program");
  if (child_ == 0) {
    // A test runner in the background of a script has some of these ignored.
    for (const int signal : {SIGINT, SIGQUIT, SIGHUP, SIGTSTP, SIGTTIN, SIGTTOU})
      std::signal(signal, SIG_DFL);
    execvp(words[0], words.data());
    _exit(127);
  }
}

Dialogue::~Dialogue() {
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close(input_);
  close(output_);
}

void Dialogue::send(std::string_view text) const {
  if (std::cmp_not_equal(write(input_, text.data(), text.size()), text.size())) {
    throw std::runtime_error("the program takes no input");
  }
}

bool Dialogue::read_more() {
  constexpr int patience_milliseconds = slowed ? 60'000 : 20'000;
  pollfd output{.fd = output_, .events = POLLIN};
  if (poll(&output, 1, patience_milliseconds) == 0) {
    throw std::runtime_error("the program is silent after:\n" + transcript_.substr(awaited_));
  }
  std::array<char, 4096> block{};
  const ssize_t size = read(output_, block.data(), block.size());
  if (size > 0) transcript_.append(block.data(), size);
  return size > 0;
}

std::string Dialogue::await(std::string_view text) {
  while (transcript_.find(text, awaited_) == std::string::npos) {
    if (read_more()) continue;
    throw std::runtime_error("no '" + std::string(text) + "' in:\n" + transcript_.substr(awaited_));
  }
  const std::size_t start = std::exchange(awaited_, transcript_.find(text, awaited_) + text.size());
  return transcript_.substr(start, awaited_ - start);
}

void Dialogue::await_idle() const {
  const std::string status = "/proc/" + std::to_string(child_) + "/stat";
  while (read_file(status).find(") R ") != std::string::npos) usleep(1000);
}

void Dialogue::interrupt() const { kill(child_, SIGINT); }

bool Dialogue::has_line_mode() const {
  termios modes{};
  return tcgetattr(output_, &modes) == 0 && (modes.c_lflag & ICANON) != 0 &&
         (modes.c_lflag & ECHO) != 0;
}

int Dialogue::finish() {
  close(std::exchange(input_, -1));
  while (read_more()) continue;
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

}  // namespace setjit::test
