#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/term/signature.hpp"

namespace setjit::runtime {

enum class TermKind : std::uint8_t { application, variable, literal };

/// Read access to terms wherever they are stored, so that one printer serves rules and results.
class TermView {
public:
  /// Equal handles are equal terms.
  using Handle = std::uint64_t;

  struct Head {
    TermKind kind;
    Symbol symbol;  ///< For an application.
    std::uint32_t arity;
    std::string_view name;  ///< A literal's is its text, which lasts until the next `head`.
  };

  virtual ~TermView() = default;
  virtual Head head(Handle term) const = 0;
  virtual Handle argument(Handle term, std::uint32_t index) const = 0;
};

}  // namespace setjit::runtime
