// What this language keeps in `SymbolInfo::attributes`.
#pragma once

#include <any>
#include <string>
#include <vector>

#include "runtime/term/signature.hpp"

namespace setjit::mcrl2 {

struct SymbolAttributes {
  /// For the head of a function value: the symbol that is called when the value is applied.
  runtime::Symbol body;
  /// For such a head too: a constant whose `body` is the symbolic version of this one's.
  runtime::Symbol symbolic;
  /// The sorts that a host's arguments are checked against. They tell Pos and Nat from Int.
  std::vector<runtime::Sort> host_arguments;
  std::string warning;  ///< What `primitives::warn` says of this symbol.
};

inline const SymbolAttributes& attributes_of(const runtime::SymbolInfo& info) {
  static const SymbolAttributes none;
  const auto* const own = std::any_cast<SymbolAttributes>(&info.attributes);
  return own == nullptr ? none : *own;
}

inline SymbolAttributes& edit_attributes(runtime::SymbolInfo& info) {
  if (!info.attributes.has_value()) info.attributes = SymbolAttributes();
  return std::any_cast<SymbolAttributes&>(info.attributes);
}

}  // namespace setjit::mcrl2
