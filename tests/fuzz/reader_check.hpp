// What must hold for any bytes: a reader refuses them with an `InputError`, or accepts a system
// whose every printed form reads back. Any other exception ends the fuzzer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "library/access.hpp"
#include "long_power.hpp"

namespace setjit::fuzz {

inline void require(bool holds, const std::string& text) {
  if (!holds) throw std::logic_error("this does not read back:\n" + text);
}

inline void check_rules(const Trs& trs) {
  const detail::Specification& specification = detail::Access::specification(trs);
  Trs longer = trs;
  for (const automaton::Rule& rule : specification.rules.rules) {
    std::ostringstream text;
    specification.syntax->print_rule(text, specification.rules, rule);
    const automaton::Rule& read =
        detail::Access::specification(longer.add_rule(text.str())).rules.rules.back();
    require(read.lhs == rule.lhs && read.rhs == rule.rhs && read.conditions == rule.conditions,
            text.str());
  }
}

inline void check_file(const Trs& trs, Format format) {
  std::string text;
  try {
    text = trs.to_text(format);
  } catch (const Error&) {
    return;  // The format lacks a kind of condition, or META was passed over.
  }
  if (text.empty()) return;
  const Trs read = Trs::from_text(text);
  require(read.rule_count() == trs.rule_count(), text);
  const std::string again = read.to_text(format);
  require(Trs::from_text(again).to_text(format) == again, again);
}

/// Takes the last line as a term and as a rule.
inline void check_snippet(Trs trs, std::string_view line) {
  const detail::Specification& specification = detail::Access::specification(trs);
  const runtime::Signature& signature = specification.rules.signature;
  automaton::TermPool pool;
  automaton::TermId term;
  try {
    term = specification.syntax->read_term({line}, signature, {}, pool);
  } catch (const InputError&) {
    const std::uint32_t symbols = signature.symbol_count();
    try {
      trs.add_rule(line);
    } catch (const InputError&) {
      require(detail::Access::specification(trs).rules.signature.symbol_count() <= symbols, "");
    }
    return;
  }
  std::ostringstream text;
  specification.syntax->print_term(text, automaton::PoolView(signature, pool), term.index());
  require(specification.syntax->read_term({text.str()}, signature, {}, pool) == term, text.str());
}

inline void check_reader(Format format, const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  if (has_long_power(text)) return;
  const std::size_t last_line = text.rfind('\n') + 1;
  Trs trs;
  try {
    trs = Trs::from_text(last_line == 0 ? text : text.substr(0, last_line), {.format = format});
  } catch (const InputError&) {
    return;
  }
  // Printing a symbol of a million arguments finds nothing that one of a hundred does not.
  if (detail::Access::specification(trs).rules.signature.argument_count() > 1000) return;
  check_rules(trs);
  for (const Format target :
       {Format::rec, Format::rec2017, Format::ari, Format::wst, Format::plain}) {
    check_file(trs, target);
  }
  check_snippet(trs, text.substr(last_line));
}

}  // namespace setjit::fuzz
