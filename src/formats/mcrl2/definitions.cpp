#include "formats/mcrl2/definitions.hpp"

#include <set>
#include <string>
#include <utility>

#include "formats/mcrl2/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

class Definitions {
public:
  Definitions(const Declarations& declarations, const Library& library, automaton::RuleSet& rules)
      : declarations_(declarations), library_(library), rules_(rules), builder_(library, rules) {}

  void define(const Instance& instance, Library::Symbols symbols) {
    const Operation& operation = *instance.operation;
    const Library::Templates& templates = library_.templates(operation);
    const Sort sort = operation.is_generic() ? instance.first : int_sort;
    const bool any_sort = sort == generic_sort || sort == unknown_sort;
    if (any_sort || sort == bool_sort) add(templates.on_bool, symbols.defined, sort);
    if (any_sort || sort.depth > 0) {
      add(templates.on_lists, symbols.defined, sort.inside(1).value_or(sort));
    }
    if (const auto structure = declarations_.structures().find(sort);
        structure != declarations_.structures().end() && !templates.on_lists.empty()) {
      for (const Constructor& constructor : structure->second) {
        compare_fields(*constructor.function, operation.name, symbols.defined);
      }
    }
    add(templates.general, symbols.defined, sort);

    if (symbols.called == symbols.defined) return;
    add(std::span(templates.general).first(2), symbols.called, sort);
    const std::vector<TermId> arguments = variables("x", operation.arity);
    add(pool().apply(symbols.called, arguments), pool().apply(symbols.defined, arguments));
  }

  void define_projections(const Constructor& constructor) {
    const std::vector<TermId> fields = variables("x", constructor.projections.size());
    const TermId whole = pool().apply(constructor.function->symbol, fields);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Symbol projection = constructor.projections[i];
      if (projection) add(pool().apply(projection, {whole}), fields[i]);
    }
  }

  void define_recognisers(Sort sort, const std::vector<Constructor>& constructors) {
    std::set<Symbol> recognisers;
    std::vector<TermId> patterns;
    for (const Constructor& constructor : constructors) {
      patterns.push_back(pool().apply(constructor.function->symbol,
                                      variables("x", constructor.projections.size())));
      if (!constructor.recogniser) continue;
      recognisers.insert(constructor.recogniser);
      add(pool().apply(constructor.recogniser, {patterns.back()}), builder_.truth(true));
    }

    // A rule for each pair is quickest, while there are few pairs.
    constexpr std::size_t most_pairs = 1024;
    if (recognisers.size() < 2 || recognisers.size() * constructors.size() <= most_pairs) {
      for (const Symbol recogniser : recognisers) {
        for (std::size_t i = 0; i < constructors.size(); ++i) {
          if (constructors[i].recogniser == recogniser) continue;
          add(pool().apply(recogniser, {patterns[i]}), builder_.truth(false));
        }
      }
      return;
    }
    const SortTable& sorts = declarations_.sorts();
    const Symbol constructed = rules_.signature.add_symbol({.name = "@constructed",
                                                            .arguments = {sorts.lower(sort)},
                                                            .result = sorts.lower(bool_sort)});
    for (const TermId pattern : patterns) {
      add(pool().apply(constructed, {pattern}), builder_.truth(true));
    }
    const TermId other = pool().variable("x");
    for (const Symbol recogniser : recognisers) {
      add(pool().apply(recogniser, {other}), builder_.truth(false),
          pool().apply(constructed, {other}));
    }
  }

private:
  automaton::TermPool& pool() { return rules_.pool; }

  std::vector<TermId> variables(const std::string& stem, std::size_t count) {
    std::vector<TermId> made;
    for (std::size_t i = 1; i <= count; ++i) {
      made.push_back(pool().variable(stem + std::to_string(i)));
    }
    return made;
  }

  void add(TermId lhs, TermId rhs, TermId condition = {}) {
    automaton::Rule rule{.lhs = lhs, .rhs = rhs, .place = {"<built-in>"}, .built_in = true};
    if (condition) rule.conditions = builder_.conditions(condition);
    rules_.rules.push_back(std::move(rule));
  }

  void add(std::span<const Equation> equations, Symbol head, Sort element) {
    const auto whole = [&](const Expression& text) {
      return builder_.instantiate(text, text.root(), element);
    };
    for (const Equation& equation : equations) {
      std::vector<TermId> patterns;
      for (const NodeId argument : equation.lhs.children(equation.lhs.root())) {
        patterns.push_back(builder_.instantiate(equation.lhs, argument, element));
      }
      const TermId lhs = pool().apply(head, patterns);
      const TermId rhs = whole(equation.rhs);
      add(lhs, rhs, equation.condition ? whole(*equation.condition) : TermId{});
    }
  }

  /// The built-in tells different constructors apart. It has no answer where two values of one
  /// constructor first differ in an open term, or in a sort with equations of its own.
  void compare_fields(const Function& constructor, std::string_view comparison, Symbol symbol) {
    const std::vector<Sort>& sorts = constructor.parameters;
    if (sorts.empty()) return;
    const std::vector<TermId> left = variables("x", sorts.size());
    const std::vector<TermId> right = variables("y", sorts.size());
    const auto compare = [&](std::string_view name, std::size_t field) {
      return builder_.apply(name, sorts[field], {left[field], right[field]});
    };
    TermId rest = compare(comparison, sorts.size() - 1);
    for (std::size_t field = sorts.size() - 1; field-- > 0;) {
      rest = builder_.apply("&&", bool_sort, {compare("==", field), rest});
      if (comparison != "==") rest = builder_.apply("||", bool_sort, {compare("<", field), rest});
    }
    add(pool().apply(symbol, {pool().apply(constructor.symbol, left),
                              pool().apply(constructor.symbol, right)}),
        rest);
  }

  const Declarations& declarations_;
  const Library& library_;
  automaton::RuleSet& rules_;
  TermBuilder builder_;
};

}  // namespace

void add_built_in_rules(const Declarations& declarations, const Library& library,
                        automaton::RuleSet& rules) {
  Definitions definitions(declarations, library, rules);
  for (const Operation& operation : operations()) {
    if (const Symbol symbol = library.shared(operation)) {
      definitions.define({operation, generic_sort}, {symbol, symbol});
    }
  }
  for (const auto& [instance, symbols] : library.specialised()) {
    definitions.define(instance, symbols);
  }
  for (const auto& [sort, constructors] : declarations.structures()) {
    for (const Constructor& constructor : constructors) definitions.define_projections(constructor);
    definitions.define_recognisers(sort, constructors);
  }
}

}  // namespace setjit::mcrl2
