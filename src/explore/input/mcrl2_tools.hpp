// Gets a linear process in text from whatever the user has. We do not linearise or read mCRL2's
// binary format ourselves, but have mCRL2's own tools do that.
#pragma once

#include <filesystem>
#include <memory>

#include "explore/input/process_text.hpp"
#include "formats/source.hpp"

namespace setjit::explore {

struct ParsedProcess {
  std::shared_ptr<const formats::Source> source;
  ProcessText text;
};

/// Where a tool is needed and may not or cannot be run, the error gives the commands to run.
ParsedProcess parse_file(const std::filesystem::path& file, bool run_tools);
ParsedProcess parse_model(formats::Source source, bool run_tools);

}  // namespace setjit::explore
