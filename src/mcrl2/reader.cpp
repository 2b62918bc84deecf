#include "mcrl2/reader.hpp"

#include <algorithm>
#include <memory>
#include <mutex>
#include <ostream>
#include <utility>

#include <setjit/engine.hpp>

#include "mcrl2/data_language.hpp"
#include "mcrl2/printing/description.hpp"
#include "mcrl2/printing/printer.hpp"
#include "mcrl2/sorts/parameters.hpp"
#include "mcrl2/sorts/symbol_attributes.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/syntax/parser.hpp"
#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/equations.hpp"
#include "mcrl2/translation/sort_values.hpp"
#include "mcrl2/translation/symbolic/exclusion.hpp"
#include "mcrl2/translation/term_builder.hpp"
#include "mcrl2/warnings/model_warnings.hpp"
#include "mcrl2/warnings/order_warnings.hpp"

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

Expression parse_whole_term(const Source& source) {
  Lexer lexer(source);
  Expression expression = parse_expression(lexer);
  if (!lexer.at(Token::Kind::end)) lexer.fail_expecting("an operator or the end of the term");
  return expression;
}

/// A number in terms of 0 and 1, which needs no new symbol.
TermId in_binary(automaton::RuleSet& rules, Symbol plus, std::uint64_t value) {
  if (value < 2) return rules.pool.apply(rules.signature.literal(value == 0 ? "0" : "1"));
  const TermId half = in_binary(rules, plus, value / 2);
  return rules.pool.apply(
      plus, {rules.pool.apply(plus, {half, half}), in_binary(rules, plus, value % 2)});
}

class LentLanguage final : public DataLanguage {
public:
  LentLanguage(Library& library, const Source& source, std::vector<std::string>& warnings)
      : library_(library),
        source_(source),
        warnings_(warnings),
        builder_(library),
        enumerator_(library) {}

  automaton::RuleSet& rules() override { return library_.rules(); }
  void warn(std::size_t offset, const std::string& cause) override {
    warnings_.push_back(source_.warning(offset, cause));
  }
  Sort sort(const SortExpression& expression) override {
    return library_.sorts().resolve(expression, source_);
  }
  std::string name(Sort sort) const override { return library_.sorts().name(sort); }
  runtime::Sort runtime_sort(Sort sort) const override { return library_.sorts().narrow(sort); }

  TypedTerm term(const Expression& expression, const Environment& environment,
                 Sort expected) override {
    const auto sort_of = [&](std::string_view name) {
      const auto found = environment.find(name);
      return found == environment.end() ? std::nullopt : std::optional(found->second.sort);
    };
    const Variables none;
    Checker checked(expression, {&library_.declarations(), &source_, &none, false, sort_of});
    checked.resolve(expected);
    warnings_.insert(warnings_.end(), checked.warnings().begin(), checked.warnings().end());
    built_.push_back(builder_.build(checked, Side::value, &environment));
    return {checked.reading(expression.root()).sort, built_.back()};
  }
  const std::vector<TermId>& built() const { return built_; }

  TermId operation(std::string_view name, Sort sort, std::span<const TermId> arguments) override {
    return builder_.apply({mcrl2::operation(name, arguments.size()), sort}, arguments);
  }

  TermId some_value(Sort sort) override { return SortValues(library_).some(sort); }

  std::vector<TermId> constants(Sort sort) override {
    const auto has_fields = [](const Function* one) { return !one->parameters.empty(); };
    if (std::ranges::any_of(library_.declarations().constructors(sort), has_fields)) return {};
    return SortValues(library_).written_out(sort);
  }

  TermId solutions(std::span<const TypedTerm> variables, TermId condition, TermId item,
                   const SolutionList& list) override {
    library_.define_pending();
    return enumerator_.solutions(variables, condition, item, list);
  }

private:
  Library& library_;
  const Source& source_;
  std::vector<std::string>& warnings_;
  TermBuilder builder_;
  Enumerator enumerator_;
  std::vector<TermId> built_;
};

/// It keeps a rule set of its own, which grows as terms with new binders or sorts are read.
class Model final : public formats::Syntax {
public:
  using Extension = std::function<void(DataLanguage&)>;

  static detail::Specification read(Sources sources, std::vector<SortExpression> further_sorts = {},
                                    const Extension& extend = {}) {
    detail::Specification specification;
    specification.syntax = std::make_shared<Model>(std::move(sources), std::move(further_sorts),
                                                   extend, specification);
    return specification;
  }

  Model(Sources sources, std::vector<SortExpression> further_sorts, const Extension& extend,
        detail::Specification& into)
      : sources_(std::move(sources)),
        documents_(parse_all(sources_)),
        further_sorts_(std::move(further_sorts)),
        declarations_(documents_, further_sorts_, rules_.signature) {
    const Equations equations(documents_, declarations_);
    into.warnings = warn_of_declarations(documents_, declarations_);
    std::ranges::move(equations.warnings(), std::back_inserter(into.warnings));
    using enum Library::AtTheLimit;
    Library& library = library_.emplace(declarations_, equations.in_patterns(), rules_,
                                        extend ? looks_for_bounds : stays);
    unmatchable_ = equations.unmatchable_patterns();
    preambles_ = equations.add_rules(library);
    qlimit_rule_ = rules_.rules.size();
    library.add_rule(rules_.pool.apply(library.qlimit()),
                     TermBuilder(library).number(std::to_string(Options{}.qlimit)));
    if (extend) {
      library.define_pending();
      LentLanguage language(library, *sources_.front(), into.warnings);
      extend(language);
      library.complete();
      std::ranges::move(warn_of_rule_order(library, language.built()),
                        std::back_inserter(into.warnings));
    }
    library.complete();
    into.rules = rules_;
  }

  Format format() const override { return Format::mcrl2; }

  TermId read_term(const formats::Snippet& snippet, const runtime::Signature& signature,
                   std::span<formats::Parameter> parameters,
                   automaton::TermPool& pool) const override {
    const Source source(snippet);
    const Expression expression = parse_whole_term(source);
    const std::lock_guard lock(mutex_);
    Variables variables;
    const Checker checked = check_term(expression, source, declarations_, parameters, variables);
    if (snippet.warnings != nullptr)
      std::ranges::copy(checked.warnings(), std::back_inserter(*snippet.warnings));
    const TermId term = TermBuilder(*library_, pool).build(checked);
    library_->complete();
    signature.add_late_symbols(rules_.signature);
    return term;
  }

  std::string sort_of(const formats::Snippet& snippet, const runtime::Signature& /*signature*/,
                      std::span<formats::Parameter> parameters) const override {
    const Source source(snippet);
    const Expression expression = parse_whole_term(source);
    const std::lock_guard lock(mutex_);
    Variables variables;
    const Checker checked = check_term(expression, source, declarations_, parameters, variables);
    const Sort sort = checked.reading(expression.root()).sort;
    const std::string name = declarations_.sorts().name(sort);
    const bool is_bracketed = sort.is_function() && name.ends_with(')');
    return is_bracketed ? name.substr(1, name.size() - 2) : name;
  }

  std::vector<std::string> describe(std::string_view name,
                                    const runtime::Signature& /*signature*/) const override {
    const std::lock_guard lock(mutex_);
    return mcrl2::describe(name, documents_, declarations_);
  }

  formats::OwnNames own_names(const runtime::Signature& /*signature*/) const override {
    return {count_own_sorts(documents_), count_own_functions(declarations_)};
  }

  std::string text() const {
    const std::lock_guard lock(mutex_);
    return joined_text(documents_, declarations_);
  }

  void with_grown_rules(const automaton::RuleSet& /*rules*/,
                        const std::function<void(const automaton::RuleSet&)>& use) const override {
    const std::lock_guard lock(mutex_);
    use(rules_);
  }

  automaton::RuleSet runnable(const automaton::RuleSet& rules,
                              const Options& options) const override {
    const std::lock_guard lock(mutex_);
    rules.signature.add_late_symbols(rules_.signature);
    automaton::RuleSet copy = rules_;
    if (options.qlimit != Options{}.qlimit) {
      copy.rules[qlimit_rule_].rhs =
          in_binary(copy, library_->shared(operation("+", 2)), options.qlimit);
    }
    return copy;
  }

  std::span<const runtime::Sort> host_arguments(const runtime::SymbolInfo& symbol) const override {
    const std::vector<runtime::Sort>& narrowed = attributes_of(symbol).host_arguments;
    return narrowed.empty() ? symbol.arguments : narrowed;
  }

  bool may_have_exponent(const runtime::SymbolInfo& symbol) const override {
    return !is_prefix(symbol.name) && !symbol.internal;
  }

  std::vector<std::string> remarks() const override { return unmatchable_; }

  bool may_conflict(const automaton::RuleSet& rules, const automaton::Rule& first,
                    const automaton::Rule& second) const override {
    return mcrl2::may_conflict(rules, first, second);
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
    print(out, library_->closures(), view, term);
  }

  void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                  const automaton::Rule& rule) const override {
    const auto preamble = preambles_.find(rule.lhs);
    if (preamble != preambles_.end() && !rule.built_in) out << preamble->second;
    print(out, library_->closures(), rules, rule);
  }

private:
  Sources sources_;
  std::vector<Document> documents_;
  std::vector<SortExpression> further_sorts_;
  mutable std::mutex mutex_;  ///< For the next three, which reading a term changes.
  mutable automaton::RuleSet rules_;
  Declarations declarations_;
  mutable std::optional<Library> library_;
  std::size_t qlimit_rule_ = 0;
  Preambles preambles_;
  std::vector<std::string> unmatchable_;
};

}  // namespace

detail::Specification read(Source source) {
  return Model::read({std::make_shared<Source>(std::move(source))});
}

std::string text_of(const detail::Specification& model) {
  return dynamic_cast<const Model&>(*model.syntax).text();
}

detail::Specification read(std::shared_ptr<const Source> source,
                           std::vector<SortExpression> further_sorts,
                           const std::function<void(DataLanguage&)>& extend,
                           const std::vector<std::string>& additions) {
  Sources sources{std::move(source)};
  for (const std::string& text : additions)
    sources.push_back(std::make_shared<Source>(text, "<rule>"));
  return Model::read(std::move(sources), std::move(further_sorts), extend);
}

}  // namespace setjit::mcrl2
