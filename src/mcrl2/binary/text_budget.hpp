#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "formats/text/source.hpp"
#include "mcrl2/binary/term_stream.hpp"

namespace setjit::mcrl2::binary {

/// A file stores a repeated term once, and text repeats it. So a small file could stand for more
/// text than any machine holds, and all work on that text counts against this.
class TextBudget {
public:
  TextBudget(const TermStream& stream, std::size_t file_size)
      : stream_(stream),
        most_(std::min(least + file_size * per_byte, formats::file_size_limit.most)) {}

  void spend(std::size_t bytes) {
    spent_ += bytes;
    if (spent_ <= most_) return;
    stream_.fail("the file is damaged or too large: written out, its terms take more than " +
                 std::to_string(most_ >> 20U) + " MiB");
  }

private:
  static constexpr std::size_t least = std::size_t{16} << 20U;
  static constexpr std::size_t per_byte = 1000;

  const TermStream& stream_;
  std::size_t most_;
  std::size_t spent_ = 0;
};

}  // namespace setjit::mcrl2::binary
