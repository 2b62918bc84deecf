#include "cli/status.hpp"

#include <new>

#include "runtime/memory/system_memory.hpp"

namespace setjit::cli {

Failure describe_failure(const std::exception& error, const std::string& place) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return {Status::bad_input, error.what()};
  const std::string prefix = place + ": error: ";
  if (const auto* stopped = dynamic_cast<const Stopped*>(&error)) {
    if (stopped->reason() == StopReason::cancelled) {
      return {Status::interrupted, place + ": interrupted"};
    }
    return {Status::limit, prefix + error.what()};
  }
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return {Status::limit, prefix + runtime::describe_memory_shortage()};
  }
  const bool usage = dynamic_cast<const UsageError*>(&error) != nullptr;
  return {usage ? Status::bad_usage : Status::bad_input, prefix + error.what()};
}

}  // namespace setjit::cli
