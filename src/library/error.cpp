#include <utility>

#include <setjit/error.hpp>

namespace setjit {
namespace {

std::string describe_place(const std::string& file, std::size_t line, std::size_t column) {
  return line == 0 ? file : file + ':' + std::to_string(line) + ':' + std::to_string(column);
}

const char* describe(StopReason reason) {
  switch (reason) {
    case StopReason::steps:
      return "the step limit was reached";
    case StopReason::timeout:
      return "the time limit was reached";
    case StopReason::memory:
      return "the memory limit was reached";
    case StopReason::cancelled:
      break;
  }
  return "the rewrite was cancelled";
}

}  // namespace

InputError::InputError(std::string file, std::size_t line, std::size_t column, std::string cause,
                       const std::string& excerpt)
    : Error(describe_place(file, line, column) + ": error: " + cause +
            (excerpt.empty() ? "" : '\n' + excerpt)),
      file_(std::move(file)),
      line_(line),
      column_(column),
      cause_(std::move(cause)) {}

Stopped::Stopped(StopReason reason) : Stopped(reason, describe(reason)) {}

Stopped::Stopped(StopReason reason, const std::string& message) : Error(message), reason_(reason) {}

}  // namespace setjit
