#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <setjit/trs.hpp>

namespace setjit::cli {

inline constexpr std::string_view prompt_source = "<prompt>";

/// What the user has added to the rules of a file. It is kept as text, and read anew with the file.
struct Addition {
  enum class Kind {
    rule,
    declaration,
    operators,  ///< Plain rules take them on. The text is the term that needed them.
  };

  Kind kind;
  std::string text;
  std::size_t line;

  Trs applied_to(const Trs& trs) const;
};

}  // namespace setjit::cli
