#pragma once

#include <filesystem>
#include <span>
#include <string>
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
  Argument powers_argument();
  Argument lineariser_argument();

  bool reads_standard_input() const { return file == "-"; }
  /// As a message calls it.
  std::string file_name() const { return reads_standard_input() ? "<stdin>" : file.string(); }

  /// Reads `file`, and reports its warnings. Plain rules also get the symbols that `terms` bring.
  Trs read(std::span<const std::string> terms = {}) const;
  Engine load(const Trs& trs) const;
  /// For loading `file` as a process, with the help of mCRL2's tools where it needs them.
  ProcessOptions process_options() const;

  std::filesystem::path file;
  ReadOptions reading;
  /// A command has its own terms compiled for, in place of those that came with the rules.
  Options options{.compilation = Compilation::on_demand};
  Limits limits;
  std::vector<std::string> lineariser;
  bool powers = false;  ///< Terms are printed as `s^120(z)`.
};

/// `--jobs`, which sets `jobs`.
Argument jobs_argument(std::string help, std::size_t& jobs);

}  // namespace setjit::cli
