// REC's META blocks: awk, from a file that may not be the user's own, whose output is more terms.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>

#include "formats/text/lexer.hpp"
#include "formats/text/source.hpp"

namespace setjit::formats {

/// What is left for the META blocks of one file together.
struct MetaBudget {
  std::chrono::milliseconds time = std::chrono::seconds(30);
  std::size_t output = std::size_t{256} << 20U;
};

/// Runs `block`, the text that follows the word `opening`, and returns what it printed.
std::string run_meta(const Source& source, const Token& opening, std::string_view block,
                     MetaBudget& budget);

}  // namespace setjit::formats
