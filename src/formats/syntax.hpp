// What every reader produces, and what the engine asks of a format once its rules are read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/engine.hpp>
#include <setjit/trs.hpp>

#include "automaton/rules/rule_set.hpp"
#include "formats/text/source.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::formats {

/// A name that a term may use beyond those its rule set declares. It is read as a variable, and
/// hides a symbol of the same name.
struct Parameter {
  std::string name;
  /// Where `any_sort`, reading sets it to the sort that the term demands, if it demands one.
  runtime::Sort sort = runtime::any_sort;
};

/// How many sorts and symbols the user's text declares. Those symbols are a signature's first, if
/// the predefined ones are left aside.
struct OwnNames {
  std::size_t sorts;
  std::size_t symbols;
};

/// Threads may share it. Mistakes are thrown as `InputError`. Nothing here
/// recurses on the depth of a term.
class Syntax {
public:
  virtual ~Syntax() = default;

  virtual Format format() const = 0;

  /// Whether `name` can be written as the name of a sort, a symbol or a variable.
  virtual bool is_name(std::string_view name) const { return !name.empty(); }

  /// Reads one sort-checked term into `pool`. It may add late symbols to `signature`.
  virtual automaton::TermId read_term(const Snippet& snippet, const runtime::Signature& signature,
                                      std::span<Parameter> parameters,
                                      automaton::TermPool& pool) const = 0;

  /// The name of the sort of a term that `read_term` reads. Empty where the term has none.
  virtual std::string sort_of(const Snippet& snippet, const runtime::Signature& signature,
                              std::span<Parameter> parameters) const = 0;
  /// A line for each sort, symbol and variable that has this name, as the format declares it.
  virtual std::vector<std::string> describe(std::string_view name,
                                            const runtime::Signature& signature) const = 0;
  virtual OwnNames own_names(const runtime::Signature& signature) const = 0;

  /// Lends a specification's `rules` together with those of the late symbols.
  virtual void with_grown_rules(const automaton::RuleSet& rules,
                                const std::function<void(const automaton::RuleSet&)>& use) const {
    const auto lock = rules.signature.hold_late_symbols();
    use(rules);
  }
  /// What `Strategy::from_rules` stands for.
  virtual Strategy default_strategy() const { return Strategy::outermost; }
  /// What an engine runs for a specification's `rules`: they, and those of the late symbols so far.
  /// A language may build some of the options into them.
  virtual automaton::RuleSet runnable(const automaton::RuleSet& rules,
                                      const Options& /*options*/) const {
    return rules;
  }

  /// The sorts that a host's arguments for a symbol must have. They may be narrower than its own.
  virtual std::span<const runtime::Sort> host_arguments(const runtime::SymbolInfo& symbol) const {
    return symbol.arguments;
  }
  /// Whether a unary symbol is written as its name before a bracket, and so can have an exponent.
  virtual bool may_have_exponent(const runtime::SymbolInfo& /*symbol*/) const { return true; }
  /// Warnings that only a check of the rules gives, since the rules run well in spite of them.
  virtual std::vector<std::string> remarks() const { return {}; }

  /// For two rules that disagree: false where their conditions are seen to exclude each other.
  virtual bool may_conflict(const automaton::RuleSet& /*rules*/, const automaton::Rule& /*first*/,
                            const automaton::Rule& /*second*/) const {
    return true;
  }

  /// Reads one rule, and adds it to `into` after the user's other rules. May replace `into.syntax`.
  virtual void read_rule(const Snippet& snippet, detail::Specification& into) const = 0;

  /// Writes text that `read_term` reads back as the same term. Ends early once `out` has failed.
  virtual void print_term(std::ostream& out, const runtime::TermView& view,
                          runtime::TermView::Handle term) const = 0;

  /// Writes one line, without its end, that `read_rule` reads back.
  virtual void print_rule(std::ostream& out, const automaton::RuleSet& rules,
                          const automaton::Rule& rule) const = 0;
};

}  // namespace setjit::formats

namespace setjit::detail {

/// The contents of a `Trs`.
struct Specification {
  automaton::RuleSet rules;
  std::shared_ptr<const formats::Syntax> syntax;
  std::vector<automaton::TermId> terms;  ///< The file's own terms, in `rules.pool`.
  bool meta_skipped = false;             ///< `terms` lacks the output of a META block.
  std::vector<std::string> warnings;
  std::vector<std::filesystem::path> files;  ///< Every file that was read.
  std::vector<std::string> notes;            ///< What the reader decided where the text was silent.
};

}  // namespace setjit::detail
