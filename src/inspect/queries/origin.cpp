#include "inspect/queries/origin.hpp"

#include <utility>

#include "conversion/peers/peers.hpp"
#include "explore/explorer.hpp"
#include "formats/plain/dialects.hpp"
#include "formats/plain/items.hpp"
#include "formats/plain/syntax.hpp"
#include "library/access.hpp"
#include "library/reading.hpp"

namespace setjit::inspect {

using detail::Access;

Trs no_rules() { return Access::trs(formats::no_plain_rules()); }

Trs read_standard_input(const ReadOptions& options) {
  return Access::trs(detail::read_rules(formats::read_standard_input(),
                                        formats::standard_input_name, {}, options));
}

Trs read_as_file(const std::string& text, const std::filesystem::path& file, Format format) {
  return Access::trs(detail::read_rules(text, file, file, {.format = format}));
}

Format format_of_ending(const std::filesystem::path& file) {
  return detail::format_of_ending(file);
}

Format format_of(const Trs& trs) { return Access::specification(trs).syntax->format(); }

Strategy strategy_of(const Trs& trs, Strategy chosen) {
  if (chosen != Strategy::from_rules) return chosen;
  return Access::specification(trs).syntax->default_strategy();
}

const std::vector<std::filesystem::path>& files_of(const Trs& trs) {
  return Access::specification(trs).files;
}

const std::vector<std::string>& notes_of(const Trs& trs) {
  return Access::specification(trs).notes;
}

bool has_skipped_meta(const Trs& trs) { return Access::specification(trs).meta_skipped; }

std::vector<std::string> differences_in(Format peer, const Trs& trs) {
  const bool is_other_tool = peer == Format::maude || peer == Format::mcrl2;
  if (!is_other_tool || format_of(trs) == peer) return {};
  return conversion::differences(formats::without_operators(Access::specification(trs)), peer);
}

bool is_rule(const Trs& trs, std::string_view line) {
  const auto* syntax =
      dynamic_cast<const formats::FirstOrderSyntax*>(Access::specification(trs).syntax.get());
  if (syntax == nullptr) return false;
  const formats::Source source(std::string(line), {});
  if (const auto* plain = dynamic_cast<const formats::PlainSyntax*>(syntax)) {
    return formats::is_statement(
        {source, plain->vocabulary(Access::specification(trs).rules.signature)});
  }
  formats::Lexer lexer(source, syntax->scanner());
  if (format_of(trs) == Format::ari) {
    return lexer.accept(formats::TokenKind::open) && lexer.at("rule") &&
           Access::specification(trs).rules.signature.named("rule").empty();
  }
  while (!lexer.at(formats::TokenKind::arrow) && !lexer.at(formats::TokenKind::end)) lexer.take();
  return lexer.at(formats::TokenKind::arrow);
}

bool needs_operators(const Trs& trs, std::string_view term) {
  return formats::needs_operators(Access::specification(trs), term);
}

Trs with_operators(const Trs& trs, const formats::Snippet& term) {
  if (format_of(trs) != Format::plain || formats::has_operators(Access::specification(trs))) {
    return trs;
  }
  return Access::trs(formats::with_operators(Access::specification(trs), formats::Source(term)));
}

Trs with_rule(const Trs& trs, const formats::Snippet& rule) {
  const detail::Specification& original = Access::specification(trs);
  detail::Specification extended = original;
  extended.rules.signature.forget_late_symbols();
  original.syntax->read_rule(rule, extended);
  return Access::trs(std::move(extended));
}

Trs ready_for_sorts(const Trs& trs) {
  detail::Specification specification = Access::specification(trs);
  const auto* plain = dynamic_cast<const formats::PlainSyntax*>(specification.syntax.get());
  if (plain == nullptr) return trs;
  if (formats::has_operators(specification)) {
    throw Error("rules that use operators or literals have no sorts");
  }
  specification.rules.signature.forget_late_symbols();
  const auto rec = std::make_shared<formats::RecSyntax>(Format::rec);
  rec->variables = plain->variables;
  specification.syntax = rec;
  return Access::trs(std::move(specification));
}

void print_additions(std::ostream& out, const Trs& trs, const Trs& original) {
  const detail::Specification& extended = Access::specification(trs);
  dynamic_cast<const formats::PlainSyntax&>(*extended.syntax)
      .print_additions(out, extended, Access::specification(original));
}

LinearProcess read_process(const std::filesystem::path& file, const ProcessOptions& options,
                           std::vector<std::string> additions) {
  return explore::Explorer::from_file(file,
                                      {.process = options, .additions = std::move(additions)});
}

}  // namespace setjit::inspect
