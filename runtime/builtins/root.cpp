// Operations that look only at the root of a term.
#include "runtime/builtins/table.hpp"
#include "runtime/language.hpp"

namespace setjit::runtime {
namespace {

/// None for an integer or a variable.
Symbol symbol_at_root(Word term, const Workspace& workspace) {
  if (is_small(term)) return {};
  const std::uint32_t head = head_of(term, workspace.language().iterated);
  return head >= indirection ? Symbol{} : Symbol{head};
}

// A late symbol's index depends on what was read before it, so symbols go by their names.
Word fold_root(std::span<const Word> arguments, Workspace& workspace) {
  const Word term = arguments.front();
  if (!is_small(arguments.back())) return no_answer;
  std::size_t hash = hash_combine(0, arguments.back());
  if (const Symbol symbol = symbol_at_root(term, workspace)) {
    for (const char c : (*workspace.language().signature)[symbol].name)
      hash = hash_combine(hash, c);
  } else if (is_small(term)) {
    hash = hash_combine(hash, term);
  } else {
    for (const Word bits : node_of(term)->fields()) hash = hash_combine(hash, bits);
  }
  return small(static_cast<std::int64_t>(hash_combine(hash, 0) >> (tag_bits + 1)));
}

Word twin_of_root(std::span<const Word> arguments, Workspace& workspace) {
  const Symbol symbol = symbol_at_root(arguments.front(), workspace);
  return symbol ? constant((*workspace.language().signature)[symbol].twin) : no_answer;
}

Word report_root(std::span<const Word> arguments, Workspace& workspace) {
  if (const Symbol symbol = symbol_at_root(arguments.front(), workspace)) workspace.report(symbol);
  return no_answer;
}

}  // namespace

const Builtin builtins::hash_root{.compute = fold_root};
const Builtin builtins::twin{.compute = twin_of_root};
const Builtin builtins::report{.compute = report_root};

}  // namespace setjit::runtime
