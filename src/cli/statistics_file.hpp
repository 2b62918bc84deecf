// What `--stats` writes: one line of JSON. Its keys are the program's own and its values are
// numbers and truth values, so nothing in it needs escaping. Scripts may rely on the blanks and the
// fixed decimals, which no JSON library would keep on one line.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "cli/console/output.hpp"

namespace setjit::cli {

class StatisticsFile {
public:
  struct Figure {
    std::string_view key;
    std::variant<std::uint64_t, double, bool> value;
  };

  /// `-` is standard output. Throws where the file cannot be written, before any work is wasted.
  /// One that exists stays as it is until `write` has succeeded.
  explicit StatisticsFile(std::filesystem::path file);

  void write(const std::vector<Figure>& figures);

private:
  std::filesystem::path file_;
  std::optional<Output> stream_;  ///< For what cannot be replaced. A pipe may be opened only once.
};

}  // namespace setjit::cli
