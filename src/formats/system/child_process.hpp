// Runs a program within bounds, with no shell and none of the host's open files. The program ends
// when the host does, even if that is killed, and no limit of its own is above the host's.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace setjit::formats {

struct ChildBounds {
  std::chrono::milliseconds time;
  std::size_t output;  ///< Bytes, of output and errors together.
  std::size_t memory;  ///< Bytes of address space. A program that wants more just fails.
  /// Otherwise the program gets no environment, so that it does the same for every user.
  bool inherits_environment = false;
  /// Bytes of resident memory, for the program and all that it starts. With this bound they get a
  /// process group of their own and are ended together, and Ctrl-C reaches them only through
  /// `stop`.
  std::optional<std::size_t> group_memory{};
  std::stop_token stop{};
};

struct ChildResult {
  enum class Ending : std::uint8_t {
    success,
    failure,
    out_of_time,
    too_much_output,
    out_of_memory,  ///< Past `group_memory`.
    cancelled,
  };

  Ending ending = Ending::success;
  int signal = 0;  ///< For a failure, the signal that ended the program, if one did.
  std::string output;
  std::string errors;
};

/// The first word is looked up on PATH. Throws `std::system_error` where it cannot be started.
/// `on_errors` gets each piece of `errors` as it comes.
ChildResult run_child(std::vector<std::string> command, std::string_view input,
                      const ChildBounds& bounds,
                      const std::function<void(std::string_view)>& on_errors = {});

}  // namespace setjit::formats
