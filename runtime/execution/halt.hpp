// Why the present work must stop.
//
// No exception passes through native frames. So work that must stop records its reason here, each
// call into native code is abandoned in turn, and whoever began the work takes the reason.
#pragma once

#include <exception>
#include <optional>
#include <utility>

#include "runtime/native/bounds.hpp"
#include "runtime/native/code.hpp"

namespace setjit::runtime {

class Halt {
public:
  explicit operator bool() const { return static_cast<bool>(reason_); }

  /// The first reason stands.
  void because(std::exception_ptr reason) {
    if (!reason_) reason_ = std::move(reason);
  }
  void at(OutOfBounds::Bound bound) {
    if (reason_) return;
    reason_ = std::make_exception_ptr(OutOfBounds(bound));
    bound_ = bound;
  }
  /// Gives up only the attempt or the turn of a race that is running. No host sees this reason.
  void abandon() { because(abandoned_); }

  bool is_abandoning() const { return reason_ == abandoned_; }
  bool is_at(OutOfBounds::Bound bound) const { return bound_ == bound; }
  /// For the runtime's own code, in which exceptions may pass.
  void throw_if_set() const {
    if (reason_) std::rethrow_exception(reason_);
  }
  /// Lets the work go on.
  std::exception_ptr take() {
    bound_.reset();
    return std::exchange(reason_, nullptr);
  }

private:
  std::exception_ptr reason_;
  std::optional<OutOfBounds::Bound> bound_;
  const std::exception_ptr abandoned_ = std::make_exception_ptr(Failure("work was abandoned"));
};

}  // namespace setjit::runtime
