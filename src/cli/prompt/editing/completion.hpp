#pragma once

#include <string_view>

#include "cli/prompt/editing/editor.hpp"
#include "cli/prompt/session.hpp"

namespace setjit::cli {

/// What may stand at the end of `line`: a command, a file, a keyword, a symbol or a named result.
Completion complete(std::string_view line, const Session& session);

}  // namespace setjit::cli
