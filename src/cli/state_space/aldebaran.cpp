// The Aldebaran format: a line `des (0,TRANSITIONS,STATES)`, and a line for each transition.
//
// The transitions are written as they are found. The counts are known only at the end, so the first
// line starts out blank and is filled in then.

#include <array>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <string>

#include "cli/console/output.hpp"
#include "cli/state_space/files.hpp"

namespace setjit::cli {
namespace {

/// Room for two counts of twenty digits.
constexpr std::size_t header_width = 50;

/// Lines go to the stream in blocks, since each call of a stream costs as much as a transition.
class TransitionWriter {
public:
  explicit TransitionWriter(Output& out) : out_(out) {}

  void write(std::uint64_t source, std::string_view label, std::uint64_t target) {
    constexpr std::size_t digits = 20;
    const std::size_t longest = label.size() + 2 * digits + std::string_view("(,\"\",)\n").size();
    if (used_ + longest > block_.size()) flush();
    if (longest > block_.size()) block_.resize(longest);
    char* next = block_.data() + used_;
    const auto put = [&](std::string_view text) { next += text.copy(next, text.size()); };
    put("(");
    next = std::to_chars(next, next + digits, source).ptr;
    put(",\"");
    put(label);
    put("\",");
    next = std::to_chars(next, next + digits, target).ptr;
    put(")\n");
    used_ = next - block_.data();
  }

  /// Throws where the disk is full, which ends the search.
  void flush() {
    out_.write(block_.data(), static_cast<std::streamsize>(std::exchange(used_, 0)));
    if (out_.is_broken()) out_.finish();
  }

private:
  Output& out_;
  std::vector<char> block_ = std::vector<char>(std::size_t{64} << 10U);
  std::size_t used_ = 0;
};

/// `out` is a regular file.
SearchResult stream_aut(LinearProcess& process, SearchOptions& options, Output& out) {
  out << std::string(header_width, ' ') << '\n';
  TransitionWriter writer(out);
  options.on_transition = [&](std::uint64_t source, std::string_view label, std::uint64_t target) {
    writer.write(source, label, target);
  };
  SearchResult result = process.search(options);
  writer.flush();
  out.overwrite_start("des (0," + std::to_string(result.statistics.transitions) + ',' +
                      std::to_string(result.statistics.states) + ')');
  return result;
}

/// A pipe or a device cannot go back to the first line, so it gets a copy of a temporary file.
SearchResult spool_aut(LinearProcess& process, SearchOptions& options, Output& out) {
  std::string name = std::filesystem::temp_directory_path() / "setjit.XXXXXX";
  if (!formats::Descriptor(mkstemp(name.data())))
    throw Error("cannot create '" + name + "': " + formats::system_message());
  Output spool(name);
  std::ifstream written(name, std::ios::binary);
  std::filesystem::remove(name);

  SearchResult result = stream_aut(process, options, spool);
  spool.finish();
  if (is_written(result)) out << written.rdbuf();
  out.finish();
  return result;
}

}  // namespace

SearchResult search_into_aut(LinearProcess& process, SearchOptions options,
                             const std::filesystem::path& file) {
  if (file == "-") {
    Output out;
    return spool_aut(process, options, out);
  }
  if (!replaceable_file(file)) {
    Output out(file);
    return spool_aut(process, options, out);
  }
  struct Unfinished {};
  SearchResult result;
  try {
    replace_file(file, [&](Output& out) {
      result = stream_aut(process, options, out);
      if (!is_written(result)) throw Unfinished();
    });
  } catch (const Unfinished&) {
    return result;
  }
  return result;
}

}  // namespace setjit::cli
