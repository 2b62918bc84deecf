// Reads a file of plain rules with operators. Its terms are looked up last, so that they may stand
// before the rules that they use.
#include <memory>
#include <utility>
#include <vector>

#include "formats/plain/item_builder.hpp"
#include "formats/plain/prelude.hpp"
#include "formats/plain/readers.hpp"

namespace setjit::formats {

detail::Specification read_with_operators(const Source& source) {
  const auto syntax = std::make_shared<OperatorSyntax>();
  detail::Specification read{.rules = {.signature = prelude_signature()}, .syntax = syntax};
  ItemBuilder builder(*syntax, read);
  Tokens tokens(source, syntax->vocabulary(read.rules.signature));
  tokens.note_heads();
  std::vector<PlainItem> terms;
  while (!tokens.at(TokenKind::end)) {
    PlainItem item = parse_item(tokens);
    warn_of_percent(tokens, read.warnings);
    if (std::holds_alternative<Expression>(item)) {
      terms.push_back(std::move(item));
    } else {
      builder.add(item);
    }
  }
  for (const PlainItem& term : terms) builder.add(term);
  note_variables(source, builder.by_convention(), read);
  return read;
}

}  // namespace setjit::formats
