// The sections of a REC file, and of all that it imports and includes, with no name looked up yet.
#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <vector>

#include "formats/first_order/declarations.hpp"
#include "formats/first_order/parsed.hpp"
#include "formats/rec/syntax.hpp"

namespace setjit::formats {

/// A `REC-SPEC` with its `#include`s in place.
struct RecModule {
  struct Operation {
    Name name;
    std::vector<Name> arguments;
    Name result;
  };
  struct Variable {
    Name name;
    Name sort;
  };

  std::vector<Name> sorts;
  std::vector<Operation> operations;
  std::vector<Variable> variables;
  std::vector<ParsedRule> rules;
  std::vector<ParsedTerm> terms;
};

struct RecProgram {
  std::vector<RecModule> modules;  ///< Each after those that it imports.
  std::deque<Source> sources;      ///< What the modules point into, besides the main source.
  std::vector<std::filesystem::path> files;
  std::vector<std::string> warnings;
  bool meta_skipped = false;
};

RecProgram parse_rec(const Source& source, const std::filesystem::path& file,
                     const RecSyntax& syntax, const ReadOptions& options);

}  // namespace setjit::formats
