#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include <setjit/export.hpp>

namespace setjit {

/// The base of all that the library throws. An engine is usable after each.
class SETJIT_API Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A mistake in a file or a term. `what()` is `file:line:column: error: cause`, followed by the
/// line and a caret where there is a line to show.
class SETJIT_API InputError : public Error {
public:
  InputError(std::string file, std::size_t line, std::size_t column, std::string cause,
             const std::string& excerpt = {});

  const std::string& file() const noexcept { return file_; }
  std::size_t line() const noexcept { return line_; }  ///< From 1; 0 for the file as a whole.
  std::size_t column() const noexcept { return column_; }
  const std::string& cause() const noexcept { return cause_; }

private:
  std::string file_;
  std::size_t line_;
  std::size_t column_;
  std::string cause_;
};

enum class StopReason { steps, timeout, memory, cancelled };

/// A rewrite reached one of its `Limits`, or the system refused it memory. `what()` names the
/// limit.
class SETJIT_API Stopped : public Error {
public:
  explicit Stopped(StopReason reason);
  Stopped(StopReason reason, const std::string& message);

  StopReason reason() const noexcept { return reason_; }

private:
  StopReason reason_;
};

}  // namespace setjit
