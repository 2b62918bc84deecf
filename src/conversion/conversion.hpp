#pragma once

#include <string>

#include <setjit/trs.hpp>

#include "formats/syntax.hpp"

namespace setjit::conversion {

/// The system as one file in `format`, as `Trs::to_text` describes it.
std::string to_text(const detail::Specification& specification, Format format);

}  // namespace setjit::conversion
