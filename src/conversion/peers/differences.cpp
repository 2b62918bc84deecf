// Maude and mCRL2 rewrite arguments first, and try rules in an order of their own. That can change
// a normal form only at an ambiguity of the rules. Beyond that, mCRL2 cannot decide every `<>`.

#include "automaton/analysis/ambiguity.hpp"
#include "conversion/peers/peers.hpp"
#include "formats/text/source.hpp"

namespace setjit::conversion {
namespace {

std::string describe_ambiguity(const automaton::Ambiguity& ambiguity, const std::string& peer) {
  const std::string outer = std::to_string(ambiguity.outer.index() + 1);
  const std::string inner = std::to_string(ambiguity.inner.index() + 1);
  if (ambiguity.is_at_root) {
    return "rules " + outer + " and " + inner + " disagree, and " + peer +
           " does not promise to try them in order; see 'setjit check'";
  }
  return "rule " + inner + " applies inside the pattern of rule " + outer + ", and " + peer +
         " takes the inner step first, so it may reach another normal form";
}

}  // namespace

std::vector<std::string> differences(const detail::Specification& specification, Format peer) {
  constexpr std::size_t most_listed = 10;
  std::vector<std::string> warnings;
  for (const auto& ambiguity : find_ambiguities(specification.rules, most_listed + 1)) {
    warnings.push_back(
        warnings.size() == most_listed
            ? "more rules overlap in such ways"
            : describe_ambiguity(ambiguity, peer == Format::maude ? "Maude" : "mCRL2"));
  }
  if (peer != Format::mcrl2) return warnings;
  if (const std::optional<Symbol> symbol = mcrl2_undecided_symbol(specification)) {
    warnings.push_back("a call of " + formats::quote(specification.rules.signature[*symbol].name) +
                       " may be stuck, and then mCRL2 cannot decide a condition '<>' on it");
  }
  return warnings;
}

}  // namespace setjit::conversion
