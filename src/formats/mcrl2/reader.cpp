#include "formats/mcrl2/reader.hpp"

#include <algorithm>
#include <memory>
#include <ostream>
#include <utility>

#include "formats/mcrl2/definitions.hpp"
#include "formats/mcrl2/equations.hpp"
#include "formats/mcrl2/parameters.hpp"
#include "formats/mcrl2/parser.hpp"
#include "formats/mcrl2/printer.hpp"
#include "formats/mcrl2/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

/// A file, and then what was added to it.
using Sources = std::vector<std::shared_ptr<const Source>>;

std::vector<Document> parse_all(const Sources& sources) {
  std::vector<Document> documents;
  for (const auto& source : sources) {
    documents.push_back(documents.empty() ? parse_document(*source) : parse_addition(*source));
  }
  return documents;
}

std::vector<std::string> warning(const Declarations& declarations, const Equations& equations) {
  const std::vector<Unsupported> all = equations.unsupported();
  if (all.empty() && !declarations.unsupported()) return {};
  const Unsupported& first = all.empty() ? *declarations.unsupported() : all.front();
  std::string cause = first.cause();
  if (!all.empty()) cause += "; a term that reaches this equation";
  if (all.size() > 1) cause += ", or " + std::to_string(all.size() - 1) + " more like it,";
  if (!all.empty()) cause += " gets an error";
  return {first.source->warning(first.offset, cause)};
}

class Model final : public formats::Syntax {
public:
  static detail::Specification read(Sources sources) {
    detail::Specification specification;
    specification.syntax = std::make_shared<Model>(std::move(sources), specification);
    return specification;
  }

  Model(Sources sources, detail::Specification& into)
      : sources_(std::move(sources)),
        documents_(parse_all(sources_)),
        declarations_(documents_, into.rules.signature) {
    const Equations equations(documents_, declarations_);
    library_.emplace(declarations_, equations.in_patterns(), into.rules.signature);
    preambles_ = equations.add_rules(*library_, into.rules);
    add_built_in_rules(declarations_, *library_, into.rules);
    into.warnings = warning(declarations_, equations);
  }

  Format format() const override { return Format::mcrl2; }

  TermId read_term(const formats::Snippet& snippet, const runtime::Signature& /*signature*/,
                   std::span<formats::Parameter> parameters,
                   automaton::TermPool& pool) const override {
    const Source source(snippet);
    Lexer lexer(source);
    const Expression expression = parse_expression(lexer);
    if (!lexer.at(Token::Kind::end)) lexer.fail_expecting("an operator or the end of the term");

    Variables variables;
    const Checker term = check_term(expression, source, declarations_, parameters, variables);
    return TermBuilder(*library_, pool).build(term);
  }

  /// An equation can change which symbols the earlier ones use, so all are read again.
  void read_rule(const formats::Snippet& snippet, detail::Specification& into) const override {
    Sources sources = sources_;
    sources.push_back(std::make_shared<Source>(snippet));
    detail::Specification extended = read(std::move(sources));
    extended.files = into.files;
    into = std::move(extended);
  }

  void print_term(std::ostream& out, const runtime::TermView& view,
                  runtime::TermView::Handle term) const override {
    print(out, view, term);
  }

  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override {
    const auto preamble = preambles_.find(rule.lhs);
    if (preamble != preambles_.end() && !rule.built_in) out << preamble->second;
    print(out, rules, rule);
  }

private:
  Sources sources_;
  std::vector<Document> documents_;
  Declarations declarations_;
  std::optional<Library> library_;
  Preambles preambles_;
};

}  // namespace

detail::Specification read(Source source) {
  return Model::read({std::make_shared<Source>(std::move(source))});
}

}  // namespace setjit::mcrl2
