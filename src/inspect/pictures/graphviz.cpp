#include "inspect/pictures/graphviz.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include <setjit/error.hpp>

#include "formats/system/child_process.hpp"
#include "formats/text/encoding.hpp"

namespace setjit::inspect {

std::optional<std::string> image_kind(const std::filesystem::path& file) {
  const std::string ending = file.extension();
  if (ending == ".dot" || ending == ".gv") return "dot";
  if (ending == ".svg" || ending == ".png" || ending == ".pdf") return ending.substr(1);
  return std::nullopt;
}

std::string drawable_line(std::string_view text, std::size_t most) {
  std::string line;
  const auto append = [&](std::string_view part) {
    while (!part.empty()) {
      const auto [code, size] = formats::first_character(part);
      const bool is_allowed = size != 0 && code >= ' ' && code != 0xFFFE && code != 0xFFFF;
      line += is_allowed ? part.substr(0, size) : "?";
      part.remove_prefix(std::max<std::size_t>(size, 1));
    }
  };
  if (text.size() > most) {
    const auto start_of_character = [&](std::size_t at) {
      while (at < text.size() && formats::is_continuation(text[at])) ++at;
      return at;
    };
    append(text.substr(0, start_of_character(most * 2 / 3)));
    line += "...";
    text.remove_prefix(start_of_character(text.size() - most / 4));
  }
  append(text);
  return line;
}

std::string render_picture(const std::string& text, const std::string& kind,
                           const std::string& narrowing) {
  if (kind == "dot") return text;
  const formats::ChildBounds bounds{.time = std::chrono::minutes(2),
                                    .output = std::size_t{1} << 30U,
                                    .memory = std::size_t{8} << 30U};
  formats::ChildResult result;
  try {
    result = formats::run_child({"dot", "-T" + kind}, text, bounds);
  } catch (const std::system_error& error) {
    throw Error("cannot run Graphviz's dot: " + error.code().message());
  }
  if (result.ending == formats::ChildResult::Ending::success) return std::move(result.output);
  throw Error(result.ending == formats::ChildResult::Ending::failure
                  ? "Graphviz's dot failed: " + result.errors
                  : "the picture is too large for Graphviz; try " + narrowing);
}

}  // namespace setjit::inspect
