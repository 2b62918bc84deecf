#pragma once

#include <iosfwd>
#include <stop_token>

#include "formats/syntax.hpp"

namespace setjit::cli {

/// What `check` says of a rule set. Warnings go to standard error.
void print_report(std::ostream& out, const detail::Specification& specification,
                  const std::stop_token& stop);

}  // namespace setjit::cli
