// Gets a linear process from whatever the user has. We do not linearise, but have mCRL2's own tool
// do that. Another of its tools prints the binary files whose version we do not know.
#pragma once

#include <memory>
#include <string>

#include <setjit/explore.hpp>

#include "explore/input/process_text.hpp"
#include "formats/source.hpp"

namespace setjit::explore {

struct ParsedProcess {
  std::shared_ptr<const formats::Source> source;
  ProcessText text;
};

/// `bytes` are a model or an `.lps` file. Where a tool is needed and may not or cannot be run, the
/// error gives the command to run.
ParsedProcess parse_input(std::string bytes, std::string name, const ProcessOptions& options);
// SHIM
inline ParsedProcess parse_file(const std::filesystem::path& f, bool r) {
  return parse_input(formats::read_bytes(f), f, {.run_mcrl2_tools = r});
}
inline ParsedProcess parse_model(formats::Source f, bool r) {
  return parse_input(std::string(f.text()), f.name(), {.run_mcrl2_tools = r});
}
// SHIMEND

}  // namespace setjit::explore
