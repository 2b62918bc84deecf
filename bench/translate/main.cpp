// setjit_translate writes a rule set and its terms in the language of another rewriter.
//
// Maude and mCRL2 get what `setjit convert` writes, but under other names, which a comparison can
// undo in any peer's results. A symbol becomes `Q` and its name, in which all but letters and
// digits, and `Q` and `J` themselves, are `J` and two hex digits. So deleting each `Q` and decoding
// each `J` restores a printed result.

#include <algorithm>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string_view>

#include "automaton/analysis/ambiguity.hpp"
#include "conversion/peers/peers.hpp"
#include "haskell.hpp"
#include "library/access.hpp"

namespace setjit::conversion {
namespace {

constexpr std::string_view usage =
    "usage: setjit_translate maude|mcrl2|haskell|haskell-stuck|order FILE FOLDER\n"
    "'order' lists the rules whose order may decide a result.\n"
    "Status: 0 done, 1 bad input, 2 bad usage, 4 that language cannot express the rules.\n";

std::string coded(std::string_view name) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string result = "Q";
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    const auto byte = static_cast<unsigned char>(c);
    if (plain && c != 'Q' && c != 'J') {
      result += c;
    } else {
      result += {'J', hex[byte / 16U], hex[byte % 16U]};
    }
  }
  return result;
}

Names coded_names(const automaton::RuleSet& rules) {
  Names names;
  for (std::uint32_t i = 0; i < rules.signature.sort_count(); ++i) {
    names.sorts.push_back('S' + std::to_string(i));
  }
  for (std::uint32_t i = 0; i < rules.signature.symbol_count(); ++i) {
    names.symbols.push_back(coded(rules.signature[Symbol{i}].name));
  }
  for (std::size_t i = 0; i < rules.pool.size(); ++i) {
    if (rules.pool.is_variable(TermId{i})) names.variables[TermId{i}] = 'v' + std::to_string(i);
  }
  return names;
}

Problem closed_problem(const detail::Specification& specification) {
  if (specification.syntax->format() == Format::mcrl2) {
    throw Untranslatable("mCRL2's built-in sorts are not translated");
  }
  const automaton::TermPool& pool = specification.rules.pool;
  if (std::ranges::any_of(pool.subterms(specification.terms),
                          [&](TermId term) { return pool.is_variable(term); })) {
    throw Untranslatable("a term holds a variable");
  }
  return {specification, coded_names(specification.rules)};
}

Files to_maude(const Problem& problem) {
  return {{"rules.maude", "set show command off .\n" + maude_module(problem)},
          {"terms.maude", maude_commands(problem)}};
}

Files to_mcrl2(const Problem& problem) {
  return {{"rules.dataspec", mcrl2_specification(problem)},
          {"terms.expressions", mcrl2_expressions(problem)}};
}

/// The pairs of rules about whose order `setjit convert` warns, one a line.
Files disagreements(const Problem& problem) {
  std::string pairs;
  for (const auto& [earlier, later, is_at_root] : find_ambiguities(problem.rule_set(), SIZE_MAX)) {
    if (!is_at_root) continue;
    pairs += std::to_string(earlier.index() + 1) + ' ' + std::to_string(later.index() + 1) + '\n';
  }
  return {{"disagreements.txt", pairs}};
}

int run(std::string_view language, const std::filesystem::path& file,
        const std::filesystem::path& folder) {
  const std::map<std::string_view, Files (*)(const Problem&)> writers{
      {"maude", to_maude},
      {"mcrl2", to_mcrl2},
      {"order", disagreements},
      {"haskell", [](const Problem& problem) { return to_haskell(problem, StuckTerms::abort); }},
      {"haskell-stuck",
       [](const Problem& problem) { return to_haskell(problem, StuckTerms::keep); }}};
  if (!writers.contains(language)) {
    std::cerr << usage;
    return 2;
  }
  const Trs trs = Trs::from_file(file, {.run_meta = true});
  const Files files = writers.at(language)(closed_problem(detail::Access::specification(trs)));
  std::filesystem::create_directories(folder);
  for (const auto& [name, contents] : files) {
    std::ofstream out(folder / name, std::ios::binary);
    if (!(out << contents).flush()) throw Error("cannot write " + (folder / name).string());
  }
  return 0;
}

}  // namespace
}  // namespace setjit::conversion

int main(int argc, char** argv) {
  try {
    return argc == 4 ? setjit::conversion::run(argv[1], argv[2], argv[3])
                     : setjit::conversion::run("", "", "");
  } catch (const setjit::conversion::Untranslatable& reason) {
    std::cerr << reason.what() << '\n';
    return 4;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
