// What the operating system still lets this process have, under `ulimit -v`, `ulimit -d` or strict
// overcommit.
//
// LLVM and GMP cannot recover from a failed allocation, and the host may not either. So whatever
// grows without bound leaves `headroom` free, and work that cannot fail first asks whether the
// memory is there.
#pragma once

#include <cstddef>
#include <string>

namespace setjit::runtime {

/// Several times what LLVM takes to compile the largest batch of functions.
inline constexpr std::size_t headroom = std::size_t{64} << 20U;

/// Whether the system would grant so many more bytes now. Takes two system calls.
bool is_available(std::size_t bytes);
/// Throws `std::bad_alloc` unless it would.
void require_memory(std::size_t bytes = headroom);

/// Whether addresses count against a limit even while they are only reserved.
bool address_space_is_limited();
/// Memory and swap together.
std::size_t installed_memory();

/// Says which of the system's limits leaves the least room, for use after a refusal.
std::string describe_memory_shortage();

}  // namespace setjit::runtime
