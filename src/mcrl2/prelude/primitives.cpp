#include "mcrl2/prelude/primitives.hpp"

#include "runtime/term/language.hpp"

namespace setjit::mcrl2 {
namespace {

using runtime::Symbol;
using runtime::Word;
using runtime::Workspace;

/// None for an integer or a variable.
Symbol symbol_at_root(Word term, const Workspace& workspace) {
  if (runtime::is_small(term)) return {};
  const std::uint32_t head = runtime::head_of(term, workspace.language().iterated);
  return head >= runtime::indirection ? Symbol{} : Symbol{head};
}

// A late symbol's index depends on what was read before it, so symbols go by their names.
Word fold_root(std::span<const Word> arguments, Workspace& workspace) {
  const Word term = arguments.front();
  if (!runtime::is_small(arguments.back())) return runtime::no_answer;
  std::size_t hash = runtime::hash_combine(0, arguments.back());
  if (const Symbol symbol = symbol_at_root(term, workspace)) {
    for (const char c : (*workspace.language().signature)[symbol].name)
      hash = runtime::hash_combine(hash, c);
  } else if (runtime::is_small(term)) {
    hash = runtime::hash_combine(hash, term);
  } else {
    for (const Word bits : runtime::node_of(term)->fields())
      hash = runtime::hash_combine(hash, bits);
  }
  return runtime::small(
      static_cast<std::int64_t>(runtime::hash_combine(hash, 0) >> (runtime::tag_bits + 1)));
}

const SymbolAttributes* attributes_at_root(Word term, const Workspace& workspace) {
  const Symbol symbol = symbol_at_root(term, workspace);
  return symbol ? &attributes_of((*workspace.language().signature)[symbol]) : nullptr;
}

Word symbolic_of_root(std::span<const Word> arguments, Workspace& workspace) {
  const SymbolAttributes* const root = attributes_at_root(arguments.front(), workspace);
  return root == nullptr ? runtime::no_answer : runtime::constant(root->symbolic);
}

Word warn_of_root(std::span<const Word> arguments, Workspace& workspace) {
  if (const SymbolAttributes* const root = attributes_at_root(arguments.front(), workspace))
    workspace.warn(root->warning);
  return runtime::no_answer;
}

Symbol body_of(const runtime::SymbolInfo& function) { return attributes_of(function).body; }

}  // namespace

const runtime::Builtin primitives::hash_root{.compute = fold_root};
const runtime::Builtin primitives::apply{.kind = runtime::Builtin::Kind::application,
                                         .callee = body_of};
const runtime::Builtin primitives::symbolic{.compute = symbolic_of_root};
const runtime::Builtin primitives::warn{.compute = warn_of_root};

}  // namespace setjit::mcrl2
