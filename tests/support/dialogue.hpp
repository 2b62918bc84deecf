// Talks to the `setjit` of this build while it runs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sys/types.h>

namespace setjit::test {

class Dialogue {
public:
  enum class Channel { pipes, terminal };

  /// `settings` are `NAME=value` for the environment, in which no history is kept by default.
  /// A `launcher` is a command that gets the program's path and its arguments as further words.
  Dialogue(Channel channel, std::vector<std::string> arguments,
           const std::vector<std::string>& settings = {},
           const std::vector<std::string>& launcher = {});
  Dialogue(const Dialogue&) = delete;
  Dialogue& operator=(const Dialogue&) = delete;
  ~Dialogue();

  void send(std::string_view text) const;
  /// Reads standard output and error up to `text`, and returns what was read. Throws where the
  /// program ends without it, or stays silent for long.
  std::string await(std::string_view text);
  /// Returns once the program sleeps, as it does when it waits for input.
  void await_idle() const;
  void interrupt() const;
  /// Whether the terminal echoes keys and gathers them into lines, as a shell leaves it.
  bool has_line_mode() const;
  /// Ends piped input, and waits for the program. Returns its status, or minus a signal's number.
  int finish();
  /// All that has been read.
  const std::string& transcript() const { return transcript_; }

private:
  bool read_more();

  pid_t child_ = 0;
  int input_ = -1;
  int output_ = -1;
  std::string transcript_;
  std::size_t awaited_ = 0;
};

}  // namespace setjit::test
