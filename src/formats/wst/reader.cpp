// A `.trs` file is sections in brackets, in any order and number.
#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "formats/first_order/variable_names.hpp"
#include "formats/readers.hpp"
#include "formats/text/powers.hpp"
#include "formats/wst/syntax.hpp"

namespace setjit::formats {
namespace {

constexpr std::array<std::string_view, 8> wst_sections{
    "VAR", "SIG", "RULES", "THEORY", "EQUATIONS", "STRATEGY", "CONDITIONTYPE", "REPLACEMENT-MAP"};

std::string section_hint(std::string_view unknown) {
  NearestName nearest(unknown);
  for (const std::string_view known : wst_sections) nearest.consider(known);
  return nearest.hint();
}

class WstReader {
public:
  explicit WstReader(const Source& source) : source_(source), lexer_(source, syntax_->scanner()) {}

  detail::Specification read() && {
    while (!lexer_.at(TokenKind::end)) read_section();
    if (!has_rules_) source_.fail(source_.text().size(), "expected a section '(RULES'");
    declared_symbols_ = specification_.rules.signature.symbol_count();
    for (const ParsedRule& rule : rules_) syntax_->add_rule(rule, specification_.rules);
    warn_of_suspect_constants();
    warn_of_powers();
    if (!syntax_->has_condition_type && std::ranges::all_of(rules_, is_oriented)) {
      syntax_->condition_type = Relation::reaches;
    }
    specification_.syntax = syntax_;
    return std::move(specification_);
  }

private:
  static bool is_oriented(const ParsedRule& rule) {
    return std::ranges::count(rule.conditions, Relation::joinable, &ParsedCondition::relation) == 0;
  }
  bool in_section() const { return !lexer_.at(TokenKind::close) && !lexer_.at(TokenKind::end); }
  Name take_name(std::string_view description) {
    return Name::of(source_, parse_name(lexer_, description));
  }

  void read_section();
  void read_variables();
  void read_signature();
  void read_strategy();
  void read_condition_type();
  void skip_section(std::size_t bracket, const Name& name);
  bool is_last_section(std::size_t bracket);
  bool is_declared_by_use(std::string_view name) const;
  void warn_of_suspect_constants();
  void warn_of_powers();

  const Source& source_;
  std::shared_ptr<WstSyntax> syntax_ = std::make_shared<WstSyntax>();
  Lexer lexer_;
  detail::Specification specification_;
  std::vector<ParsedRule> rules_;
  bool has_rules_ = false;
  bool has_variables_ = false;        ///< There is a section VAR, be it empty.
  std::size_t declared_symbols_ = 0;  ///< Those of the sections SIG.
  std::size_t known_section_ = 0;  ///< The furthest seen ahead, so that no text is searched twice.
};

void WstReader::read_section() {
  const std::size_t bracket = lexer_.expect(TokenKind::open, "a section, such as '(RULES'").offset;
  const Name name = take_name("the name of a section");
  if (name.text == "VAR") {
    read_variables();
  } else if (name.text == "SIG") {
    read_signature();
  } else if (name.text == "RULES") {
    has_rules_ = true;
    while (in_section()) {
      rules_.push_back(syntax_->parse_rule(lexer_));
      source_.check(rule_limit, rules_.size(), rules_.back().offset);
    }
  } else if (name.text == "STRATEGY") {
    read_strategy();
  } else if (name.text == "CONDITIONTYPE") {
    read_condition_type();
  } else if (name.text == "THEORY" || name.text == "EQUATIONS") {
    if (in_section()) name.fail("rewriting modulo an equational theory cannot run");
  } else if (name.text == "REPLACEMENT-MAP") {
    name.fail("context-sensitive rewriting cannot run");
  } else if (name.text == "FUN") {
    name.fail("a higher-order system cannot run");
  } else {
    return skip_section(bracket, name);
  }
  if (!lexer_.accept(TokenKind::close)) lexer_.expected_inside(bracket, "')'");
}

void WstReader::read_variables() {
  has_variables_ = true;
  while (lexer_.at(TokenKind::name)) {
    declare_variable(specification_.rules.signature, syntax_->variables, take_name("a variable"),
                     runtime::any_sort);
    lexer_.accept(TokenKind::comma);
  }
}

void WstReader::read_signature() {
  while (lexer_.accept(TokenKind::open)) {
    const Name name = take_name("the name of a symbol");
    const TokenKind after = lexer_.peek_second().kind;
    if (lexer_.at(TokenKind::arrow) || after == TokenKind::name || after == TokenKind::arrow) {
      name.fail("a many-sorted signature cannot run; write (name arity)");
    }
    declare_unsorted(specification_.rules.signature, syntax_->variables, name,
                     lexer_.expect_arity());
    lexer_.expect(TokenKind::close, "')'");
  }
}

void WstReader::read_strategy() {
  if (lexer_.at("CONTEXTSENSITIVE")) lexer_.fail("context-sensitive rewriting cannot run");
  if (lexer_.at("INNERMOST")) {
    specification_.warnings.push_back(source_.warning(
        lexer_.take().offset, "a file does not choose the strategy; use --strategy innermost"));
  } else if (!lexer_.accept("FULL")) {
    lexer_.expect("OUTERMOST", "'INNERMOST' or 'OUTERMOST'");
  }
}

void WstReader::read_condition_type() {
  if (lexer_.at("SEMI-EQUATIONAL")) lexer_.fail("semi-equational conditions cannot run");
  syntax_->has_condition_type = true;
  syntax_->condition_type = lexer_.at("JOIN") ? Relation::joinable : Relation::reaches;
  if (!lexer_.accept("JOIN")) lexer_.expect("ORIENTED", "'ORIENTED' or 'JOIN'");
}

/// A misspelt section counts where it follows a closing bracket, so that no comment swallows it.
bool WstReader::is_last_section(std::size_t bracket) {
  const std::string_view text = source_.text();
  if (known_section_ > bracket) return false;
  while ((bracket = text.find('(', bracket + 1)) != std::string_view::npos) {
    const std::string_view head = lexer_.text(syntax_->scanner()(text, bracket + 1));
    const bool follows_bracket = text[text.find_last_not_of(" \t\n", bracket - 1)] == ')';
    if (std::ranges::count(wst_sections, head) != 0 ||
        (follows_bracket && !section_hint(head).empty())) {
      known_section_ = bracket;
      return false;
    }
  }
  return true;
}

void WstReader::skip_section(std::size_t bracket, const Name& name) {
  // In COPS the last section is free text, whose brackets need not balance.
  if (name.text == "COMMENT" && has_rules_ && is_last_section(bracket)) {
    return lexer_.seek(source_.text().size());
  }
  if (name.text != "COMMENT" && name.text != "from") {
    const std::string unknown = "unknown section " + quote(name.text);
    // Passing over a misspelt VAR would turn every variable into a constant.
    if (const std::string hint = section_hint(name.text); !hint.empty()) name.fail(unknown + hint);
    specification_.warnings.push_back(source_.warning(name.offset, unknown + " is ignored"));
  }
  lexer_.seek(end_of_brackets(source_, bracket));
}

bool WstReader::is_declared_by_use(std::string_view name) const {
  const std::vector<runtime::Symbol>& symbols = specification_.rules.signature.named(name);
  return !symbols.empty() && symbols.front().index() >= declared_symbols_;
}

/// A file that declares some variables is trusted to mean its `K` or its `z` as a constant.
void WstReader::warn_of_suspect_constants() {
  std::vector<std::string>& suspects = syntax_->suspect_constants;
  std::set<std::string_view> seen;
  std::size_t first_offset = 0;
  for (const ParsedRule& rule : rules_) {
    for (const Name& name : apparent_variables(rule.lhs)) {
      const bool is_trusted = has_variables_ && (name.text.front() <= 'Z' || name.text == "z");
      if (is_trusted || !is_declared_by_use(name.text) || !seen.insert(name.text).second) continue;
      if (suspects.empty()) first_offset = name.offset;
      suspects.emplace_back(name.text);
    }
  }
  if (suspects.empty()) return;
  const bool one = suspects.size() == 1;
  specification_.warnings.push_back(source_.warning(
      first_offset, list_names(suspects) + (one ? " is a constant" : " are constants") +
                        ", since no section (VAR ...) lists " + (one ? "it" : "them")));
}

/// A rule declares every name that it uses, so there `s^20` is no power.
void WstReader::warn_of_powers() {
  const runtime::Signature& signature = specification_.rules.signature;
  std::set<std::string_view> seen;
  for (const ParsedRule& rule : rules_) {
    for (const ParsedTerm* term : rule.terms()) {
      for (const NameToken& word : term->words) {
        const std::string_view name = term->name(word);
        const auto power = word.arity == 1 ? split_power(name) : std::nullopt;
        if (!power || signature.named(power->base).empty() || !is_declared_by_use(name) ||
            !seen.insert(name).second) {
          continue;
        }
        specification_.warnings.push_back(source_.warning(
            word.offset,
            "in a rule of this format, " + quote(name) + " is a symbol of its own, not a power"));
      }
    }
  }
}

}  // namespace

detail::Specification read_wst(const Source& source) { return WstReader(source).read(); }

}  // namespace setjit::formats
