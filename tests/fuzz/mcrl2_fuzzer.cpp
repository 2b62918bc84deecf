// Any bytes are refused with an `InputError`, or give rules that keep a reader's promises to the
// engine. The last line is tried as a term and as a further equation.
#include <algorithm>
#include <vector>

#include "mcrl2/syntax/parser.hpp"
#include "reader_check.hpp"

namespace setjit::fuzz {
namespace {

using automaton::TermId;

bool is_well_sorted(const runtime::Signature& signature, const automaton::TermPool& pool) {
  for (std::size_t index = 0; index < pool.size(); ++index) {
    const runtime::Symbol head = pool.symbol(TermId{index});
    if (!head) continue;
    const auto fits = [&](runtime::Sort expected, TermId argument) {
      const runtime::Symbol symbol = pool.symbol(argument);
      const runtime::Sort found = symbol ? signature[symbol].result : runtime::any_sort;
      return found == expected || found == runtime::any_sort || expected == runtime::any_sort;
    };
    if (!std::ranges::equal(signature[head].arguments, pool.arguments(TermId{index}), fits)) {
      return false;
    }
  }
  return true;
}

void check_model(const Trs& trs) {
  const detail::Specification& model = detail::Access::specification(trs);
  const auto [signature, pool, rules] = model.syntax->runnable(model.rules, {.qlimit = 10});
  require(is_well_sorted(signature, pool), "a rule's sorts");
  for (const automaton::Rule& rule : rules) {
    require(pool.symbol(rule.lhs) && !signature[pool.symbol(rule.lhs)].literal, "a rule's head");
    std::vector<TermId> used{rule.rhs};
    for (const auto& condition : rule.conditions) {
      used.insert(used.end(), {condition.left, condition.right});
    }
    const std::vector<TermId> bound = pool.subterms(rule.lhs);
    for (const TermId term : pool.subterms(used)) {
      require(!pool.is_variable(term) || std::ranges::count(bound, term) == 1, "a variable");
    }
  }
  if (trs.rule_count() >= 2)
    model.syntax->may_conflict(model.rules, model.rules.rules[0], model.rules.rules[1]);
}

void check_term(const Trs& trs, std::string_view line) {
  const detail::Specification& model = detail::Access::specification(trs);
  const runtime::Signature& signature = model.rules.signature;
  automaton::TermPool pool;
  std::vector<formats::Parameter> parameters{{"u"}};
  const TermId term = model.syntax->read_term({line}, signature, parameters, pool);
  require(is_well_sorted(signature, pool), "a term's sorts");
  if (line.find("whr") != std::string_view::npos) return;  // It may be astronomic as a tree.

  std::ostringstream text;
  model.syntax->print_term(text, automaton::PoolView(signature, pool), term.index());
  const formats::Source printed(text.str(), "<printed>");
  mcrl2::Lexer lexer(printed);
  try {
    mcrl2::parse_expression(lexer);
  } catch (const InputError&) {
    require(false, text.str());
  }
  require(lexer.at(mcrl2::Token::Kind::end), text.str());
}

void check_mcrl2(std::string_view text) {
  if (has_long_power(text)) return;
  const auto unless_refused = [](const auto& action) {
    try {
      action();
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  const std::size_t last_line = text.rfind('\n') + 1;
  Trs trs;
  if (!unless_refused(
          [&] { trs = Trs::from_text(text.substr(0, last_line), {.format = Format::mcrl2}); })) {
    return;
  }
  if (!unless_refused([&] { check_term(trs, text.substr(last_line)); })) {
    unless_refused([&] { trs.add_rule(text.substr(last_line)); });
  }
  check_model(trs);
}

}  // namespace
}  // namespace setjit::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  setjit::fuzz::check_mcrl2({reinterpret_cast<const char*>(data), size});
  return 0;
}
