// Runs a program within bounds, with no shell and none of the host's open files.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace setjit::formats {

struct ChildBounds {
  std::chrono::milliseconds time;
  std::size_t output;  ///< Bytes, of output and errors together.
  std::size_t memory;  ///< Bytes of address space.
  /// Otherwise the program gets no environment, so that it does the same for every user.
  bool inherits_environment = false;
};

struct ChildResult {
  enum class Ending : std::uint8_t { success, failure, out_of_time, too_much_output };

  Ending ending = Ending::success;
  std::string output;
  std::string errors;
};

/// The first word is looked up on PATH. Throws `std::system_error` where it cannot be started.
ChildResult run_child(std::vector<std::string> command, std::string_view input,
                      const ChildBounds& bounds);

}  // namespace setjit::formats
