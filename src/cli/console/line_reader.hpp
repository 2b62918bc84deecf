#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>
#include <string>

#include "formats/system/descriptor.hpp"

namespace setjit::cli {

/// Reads a file or a pipe line by line, in memory that grows with the longest line only.
class LineReader {
public:
  /// `-` is standard input.
  explicit LineReader(const std::string& path);

  /// False at the end, and once a stop is requested. `before_waiting` is called where the next line
  /// has yet to arrive.
  bool next(std::string& line, const std::stop_token& stop = {},
            const std::function<void()>& before_waiting = {});

  const std::string& name() const { return name_; }
  /// The number of the last line read, from 1.
  std::size_t line_number() const { return line_number_; }

private:
  int descriptor() const { return file_ ? file_.get() : STDIN_FILENO; }
  std::size_t find_line_end(std::size_t from);
  bool await_input(const std::stop_token& stop, const std::function<void()>& before_waiting) const;
  void read_block();

  std::string name_;
  formats::Descriptor file_;
  std::string buffer_;
  std::size_t start_ = 0;  ///< Of the next line in `buffer_`.
  std::size_t line_number_ = 0;
  bool after_return_ = false;  ///< The last line ended in CR, to which an LF may still belong.
  bool ended_ = false;
};

}  // namespace setjit::cli
