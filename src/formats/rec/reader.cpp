// All modules of a REC file share one name space, in which a module may use what only its importer
// brings in. So all sorts are declared first, then all symbols, then all variables.
#include <algorithm>
#include <memory>
#include <utility>

#include "formats/readers.hpp"
#include "formats/rec/parser.hpp"

namespace setjit::formats {
namespace {

void declare_signature(const RecProgram& program, RecSyntax& syntax,
                       runtime::Signature& signature) {
  for (const RecModule& module : program.modules) {
    for (const Name& sort : module.sorts) declare_sort(signature, syntax.sorts, sort.text);
  }
  for (const RecModule& module : program.modules) {
    for (const RecModule::Operation& operation : module.operations) {
      std::vector<runtime::Sort> arguments;
      arguments.reserve(operation.arguments.size());
      for (const Name& sort : operation.arguments) {
        arguments.push_back(find_sort(syntax.sorts, sort));
      }
      declare_symbol(signature, syntax.variables, operation.name, std::move(arguments),
                     find_sort(syntax.sorts, operation.result));
    }
  }
}

/// Returns the module's own variables, and adds them to those of the whole.
Variables declare_variables(const RecModule& module, RecSyntax& syntax,
                            const runtime::Signature& signature) {
  Variables own;
  for (const RecModule::Variable& variable : module.variables) {
    const runtime::Sort sort = find_sort(syntax.sorts, variable.sort);
    declare_variable(signature, own, variable.name, sort);
    std::vector<runtime::Sort>& sorts = syntax.variables[std::string(variable.name.text)];
    std::erase(sorts, sort);
    sorts.push_back(sort);
  }
  return own;
}

}  // namespace

detail::Specification read_rec(const Source& source, const std::filesystem::path& file,
                               const ReadOptions& options) {
  const auto syntax = std::make_shared<RecSyntax>(options.format);
  RecProgram program = parse_rec(source, file, *syntax, options);
  detail::Specification specification{.syntax = syntax,
                                      .meta_skipped = program.meta_skipped,
                                      .warnings = std::move(program.warnings),
                                      .files = std::move(program.files)};
  automaton::RuleSet& rules = specification.rules;
  declare_signature(program, *syntax, rules.signature);
  std::vector<Variables> own;
  own.reserve(program.modules.size());
  for (const RecModule& module : program.modules) {
    own.push_back(declare_variables(module, *syntax, rules.signature));
  }
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const ParsedRule& rule : program.modules[i].rules) {
      add_checked_rule(rule, {syntax->variables, &own[i]}, rules);
    }
  }
  for (const ParsedTerm& term : program.modules.back().terms) {
    specification.terms.push_back(
        check_term(term, rules.signature, {syntax->variables, &own.back()}, {}, rules.pool));
  }
  return specification;
}

}  // namespace setjit::formats
