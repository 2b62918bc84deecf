#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <stop_token>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

#include "formats/system/descriptor.hpp"

namespace setjit::cli {

/// A buffered stream that knows why it failed. What it holds is lost unless it is flushed.
class Output : private std::streambuf, public std::ostream {
public:
  /// Standard output.
  Output();
  /// Creates a file. One that exists is emptied when the first bytes are written.
  explicit Output(const std::filesystem::path& file) : Output(file, file) {}
  Output(const std::filesystem::path& file, const std::filesystem::path& name_in_errors);

  bool is_terminal() const { return is_terminal_; }
  /// Whether the system has refused a write.
  bool is_broken() const { return error_ != 0; }
  /// After a stop the stream fails once its buffer is full, which ends the printing of a huge term.
  void stop_on(std::stop_token stop) { stop_ = std::move(stop); }
  /// After an error: writes the lines that are whole, and ends the one that is not.
  void abandon_line();
  /// Writes over the first bytes of a regular file.
  void overwrite_start(std::string_view text);
  void set_permissions(std::filesystem::perms permissions);
  /// After a line of a long listing. Shows it at once on a terminal, and throws if writing has
  /// failed.
  void pace() {
    if (is_terminal() || is_broken()) finish();
  }
  /// Flushes, and closes a file. Throws where anything could not be written.
  void finish();

private:
  int overflow(int character) override;
  int sync() override;

  formats::Descriptor file_;
  std::string name_;
  bool is_terminal_ = false;
  bool holds_old_text_ = false;
  bool line_open_ = false;  ///< What has been written does not end in a line end.
  int error_ = 0;
  std::stop_token stop_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{64} << 10U);
};

/// Has `print` write `file`. One that is replaceable stays as it was unless all could be written.
void replace_file(const std::filesystem::path& file, const std::function<void(Output&)>& print);

/// The regular file, new or old, that `file` names or links to, if a draft can take its place. None
/// for a pipe or a device, for an open stream such as /dev/stdout, and where the file or its folder
/// may not be written.
std::optional<std::filesystem::path> replaceable_file(const std::filesystem::path& file);

/// Throws a `UsageError` where writing `file` would destroy one of `inputs`.
void refuse_to_overwrite(const std::filesystem::path& file,
                         const std::vector<std::filesystem::path>& inputs);

}  // namespace setjit::cli
