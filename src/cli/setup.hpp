#pragma once

#include <filesystem>
#include <vector>

#include <setjit/setjit.hpp>

#include "cli/command.hpp"

namespace setjit::cli {

/// What the commands have in common: which rules to load, how, and under which limits.
struct Setup {
  /// Each level offers the options of those before it.
  enum class Level { reading, compiling, rewriting };

  /// FILE, then a command's `own` arguments, then the options that fill this setup.
  std::vector<Argument> arguments(Level level, std::vector<Argument> own = {});
  Argument profile_argument();

  /// Reads `file`, and reports its warnings.
  Trs read() const;
  Engine load(const Trs& trs) const;

  std::filesystem::path file;
  ReadOptions reading;
  /// A command knows its terms, so it compiles only what they reach. The prompt does not.
  Options options{.compilation = Compilation::on_demand};
  Limits limits;
};

}  // namespace setjit::cli
