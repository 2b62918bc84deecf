#pragma once

#include <functional>
#include <string_view>

namespace setjit::cli {

/// Writes each line to standard error behind the time of day. Any thread may call it.
std::function<void(std::string_view)> make_log();

}  // namespace setjit::cli
