// Gets a linear process from whatever the user has. We do not linearise, but have mCRL2's own tool
// do that. Another of its tools prints the binary files whose version we do not know.
#pragma once

#include <memory>
#include <string>

#include <setjit/explore.hpp>

#include "explore/input/process_text.hpp"
#include "formats/text/source.hpp"

namespace setjit::explore {

struct ParsedProcess {
  std::shared_ptr<const formats::Source> source;
  ProcessText text;
};

/// `bytes` are a model or an `.lps` file. Where a tool is needed and may not or cannot be run, the
/// error gives the command to run.
ParsedProcess parse_input(std::string bytes, std::string name, const ProcessOptions& options);

}  // namespace setjit::explore
