// An mCRL2 model as the tests use it: text in, text out.
#pragma once

#include <filesystem>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include <setjit/setjit.hpp>

#include "library/access.hpp"
#include "support/environment.hpp"

namespace setjit::test {

inline Trs model(std::string_view text) { return Trs::from_text(text, {.format = Format::mcrl2}); }

using Values = std::vector<std::pair<std::string, std::string>>;

inline std::string value_of(Engine& engine, std::string_view term) {
  return engine.normalize(engine.parse(term)).to_string();
}

/// Each value also reads back as a term that prints the same.
inline void expect_values(std::string_view text, const Values& values) {
  Engine engine = Engine::load(model(text));
  engine.set_limits({.max_steps = 1'000'000});
  for (const auto& [term, value] : values) {
    EXPECT_EQ(value_of(engine, term), value) << term;
    EXPECT_EQ(value_of(engine, value), value);
  }
}

inline automaton::TermId read_into(automaton::TermPool& pool, const Trs& trs, std::string_view term,
                                   std::span<formats::Parameter> parameters = {}) {
  const detail::Specification& read = detail::Access::specification(trs);
  return read.syntax->read_term({.text = term}, read.rules.signature, parameters, pool);
}

/// The term as it is read, without a step of rewriting.
inline std::string reprinted(const Trs& trs, std::string_view term) {
  const detail::Specification& read = detail::Access::specification(trs);
  automaton::TermPool pool;
  const automaton::TermId id = read_into(pool, trs, term);
  std::ostringstream out;
  read.syntax->print_term(out, automaton::PoolView(read.rules.signature, pool), id.index());
  return out.str();
}

inline std::vector<std::string> printed_rules(const Trs& trs) {
  const detail::Specification& read = detail::Access::specification(trs);
  std::vector<std::string> lines;
  for (const automaton::Rule& rule : read.rules.rules) {
    if (rule.built_in) continue;
    std::ostringstream out;
    read.syntax->print_rule(out, read.rules, rule);
    lines.push_back(out.str());
  }
  return lines;
}

/// `line:column: cause` of the mistake that `action` throws.
std::string mistake_in(const auto& action) {
  try {
    action();
  } catch (const InputError& error) {
    return std::to_string(error.line()) + ":" + std::to_string(error.column()) + ": " +
           error.cause();
  }
  return "no mistake";
}

inline std::vector<std::string> lines_of(const std::filesystem::path& file) {
  std::istringstream text(read_file(file));
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

inline std::filesystem::path beside(std::filesystem::path file, std::string_view extension) {
  return file.replace_extension(extension);
}

/// `count` pieces, with their number for each `$`.
inline std::string numbered(std::string_view piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    for (const char c : piece) text += c == '$' ? std::to_string(i) : std::string(1, c);
  }
  return text;
}

}  // namespace setjit::test
