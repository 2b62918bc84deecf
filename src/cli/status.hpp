#pragma once

#include <exception>
#include <string>

#include <setjit/error.hpp>

namespace setjit::cli {

/// The exit statuses. Where several apply, the greatest stands.
enum class Status {
  done = 0,
  bad_input = 1,
  bad_usage = 2,
  limit = 3,
  found = 4,  ///< `explore` has found the deadlock or the action that it looked for.
  interrupted = 130,
};

/// A mistake in the arguments of the program, or of a command at the prompt.
class UsageError : public Error {
public:
  using Error::Error;
};

struct Failure {
  Status status;
  std::string message;  ///< `place: error: cause`
};

/// What to tell the user of `error`. `place` is for an error that does not bring its own.
Failure describe_failure(const std::exception& error, const std::string& place = "setjit");

}  // namespace setjit::cli
