// Why the present work must stop.
//
// No exception passes through native frames. So work that must stop records its reason here, each
// call into native code is abandoned in turn, and whoever began the work takes the reason.
#pragma once

#include <cstdint>
#include <exception>
#include <new>
#include <optional>
#include <utility>

#include "runtime/native/bounds.hpp"
#include "runtime/native/code.hpp"

namespace setjit::runtime {

class Halt {
public:
  /// The reasons that the machine deals with itself, and that no host sees.
  enum class Cause : std::uint8_t {
    turn_is_over,        ///< Gives up the turn of a race that is running.
    attempt_has_failed,  ///< Gives up the attempt that is running.
    has_warmed_up,       ///< The rewrite starts again, with attempts.
    has_stalled,         ///< It starts again without them; see stall_watch.hpp.
  };

  explicit operator bool() const { return static_cast<bool>(reason_); }

  /// The first reason stands.
  void because(std::exception_ptr reason) {
    if (!reason_) reason_ = std::move(reason);
  }
  void at(OutOfBounds::Bound bound) { because(std::make_exception_ptr(OutOfBounds(bound))); }
  void because(Cause cause) {
    if (reason_) return;
    reason_ = internal_;
    cause_ = cause;
  }

  bool is(Cause cause) const { return cause_ == cause; }
  bool is_abandoning() const { return is(Cause::turn_is_over) || is(Cause::attempt_has_failed); }

  /// Whether less work or fewer terms might have avoided it.
  bool is_for_steps_or_memory() const {
    try {
      throw_if_set();
    } catch (const OutOfBounds& out) {
      return out.bound == OutOfBounds::Bound::steps || out.bound == OutOfBounds::Bound::bytes;
    } catch (const std::bad_alloc&) {
      return true;
    } catch (...) {
      return false;
    }
    return false;
  }

  /// For the runtime's own code, in which exceptions may pass.
  void throw_if_set() const {
    if (reason_) std::rethrow_exception(reason_);
  }
  /// Lets the work go on.
  std::exception_ptr take() {
    cause_.reset();
    return std::exchange(reason_, nullptr);
  }
  bool take_if(Cause cause) { return is(cause) && take(); }

private:
  std::exception_ptr reason_;
  std::optional<Cause> cause_;
  const std::exception_ptr internal_ = std::make_exception_ptr(Failure("work was abandoned"));
};

}  // namespace setjit::runtime
