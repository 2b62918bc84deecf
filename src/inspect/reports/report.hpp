#pragma once

#include <functional>
#include <iosfwd>
#include <stop_token>
#include <string_view>

#include <setjit/trs.hpp>

namespace setjit::inspect {

using Warn = std::function<void(std::string_view warning)>;

/// What `check` says of a rule set.
void print_report(std::ostream& out, const Trs& trs, const Warn& warn, const std::stop_token& stop);

}  // namespace setjit::inspect
