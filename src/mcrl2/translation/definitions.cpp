#include "mcrl2/translation/definitions.hpp"

#include <set>
#include <string>
#include <utility>

#include "mcrl2/prelude/prelude.hpp"
#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/sort_values.hpp"
#include "mcrl2/translation/term_builder.hpp"

namespace setjit::mcrl2 {
namespace {

class Definitions {
public:
  explicit Definitions(Library& library)
      : declarations_(library.declarations()), library_(library), builder_(library) {}

  void define(const Instance& instance, Library::Symbols symbols) {
    const Operation& operation = *instance.operation;
    const Templates& own = templates(operation);
    const Sort sort = operation.is_generic() ? instance.first : int_sort;
    const bool any_sort = sort == generic_sort || sort == unknown_sort;
    if (any_sort || sort == bool_sort) add(own.on_bool, symbols.defined, sort);
    if (any_sort || sort.depth > 0)
      add(own.on_lists, symbols.defined, sort.inside(1).value_or(sort));
    if (!own.on_lists.empty()) define_comparison(operation.name, sort, symbols.defined);
    if (operation.name == update_name) {
      return builder_.add_rules(own.general, symbols.defined, sorts_within(sort));
    }
    add(own.general, symbols.defined, sort);

    if (symbols.called == symbols.defined) return;
    add(std::span(own.general).first(2), symbols.called, sort);
    const std::vector<TermId> arguments = variables("x", operation.arity);
    add(pool().apply(symbols.called, arguments), pool().apply(symbols.defined, arguments));
  }

  /// The order of a tree's keys, for a sort on which `<` is not a total order.
  void define_order(Sort sort, Symbol symbol) {
    const std::vector<TermId> sides = variables("x", 2);
    const TermId whole = pool().apply(symbol, sides);
    if (sort.depth > 0) {
      return add(whole, builder_.helper("_lists_before", {sides[0], sides[1]}, *sort.inside(1)));
    }
    if (SortValues values(library_); library_.sorts().parts(sort).size() > 2) {
      return add(whole, builder_.helper(
                            "_before", {values.curry(sort, sides[0]), values.curry(sort, sides[1])},
                            values.curried(sort)));
    }
    if (sort.is_collection() || sort.is_function()) {
      return builder_.add_rules(
          helper_equations(sort.is_function() ? "_functions_before" : "_collections_before"),
          symbol, sorts_within(sort));
    }
    for (const Function* constructor : declarations_.constructors(sort)) {
      if (declarations_.structures().contains(sort))
        compare_fields(*constructor, "_before", symbol);
    }
    add(whole, builder_.apply("<", sort, {sides[0], sides[1]}));
  }

  void define_hashes(Symbol symbol) {
    for (const auto& [sort, constructors] : declarations_.structures()) {
      for (const Constructor& constructor : constructors) {
        const std::vector<TermId> fields = variables("x", constructor.projections.size());
        if (fields.empty()) continue;
        const TermId whole = pool().apply(constructor.function->symbol, fields);
        TermId hash = builder_.helper("_mix", {whole, builder_.number("0")});
        for (const TermId field : fields) {
          hash = builder_.helper("_mix", {pool().apply(symbol, {field}), hash});
        }
        add(pool().apply(symbol, {whole}), hash);
      }
    }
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
    const Symbol constructed = library_.add_symbol({.name = "@constructed",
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
  automaton::TermPool& pool() { return library_.pool(); }

  std::vector<TermId> variables(const std::string& stem, std::size_t count) {
    return numbered_variables(pool(), stem, count);
  }

  void add(TermId lhs, TermId rhs, TermId condition = {}) {
    library_.add_rule(lhs, rhs, std::span(&condition, condition ? 1 : 0));
  }

  void add(std::span<const Equation> equations, Symbol head, Sort element) {
    builder_.add_rules(equations, head, {element});
  }

  /// The arguments and the results of a unary function, or of the one inside a collection.
  TemplateSorts sorts_within(Sort sort) const {
    const std::span<const Sort> parts = library_.sorts().parts(sort);
    if (parts.empty()) return {};
    return {parts.front(), sort.is_function() ? parts.back()
                           : sort.is_set()    ? bool_sort
                                              : nat_sort};
  }

  void define_comparison(std::string_view name, Sort sort, Symbol symbol) {
    const std::string relation = name == "==" ? "_equal" : name == "<" ? "_less" : "_at_most";
    if (sort == real_sort) {
      add(helper_equations("_real" + relation), symbol, sort);
    } else if (sort.is_function()) {
      if (name == "==") equate_functions(sort, symbol);
    } else if (sort.is_collection()) {
      const TemplateSorts sorts = sorts_within(sort);
      // Without a sort for its elements, nothing says what a complement holds.
      if (sorts.element == unknown_sort && !sort.is_finite_collection()) return;
      if (name == "<") return add(helper_equations("_collections_less"), symbol, sort);
      const std::string kind = sort.is_finite_collection() ? "_finite" : "_collections";
      builder_.add_rules(helper_equations(kind + relation), symbol, sorts);
    } else if (declarations_.structures().contains(sort)) {
      for (const Constructor& constructor : declarations_.structures().at(sort)) {
        compare_fields(*constructor.function, name, symbol);
      }
    }
  }

  void equate_functions(Sort sort, Symbol symbol) {
    const std::span<const Sort> parts = library_.sorts().parts(sort);
    if (parts.size() == 2) {
      return builder_.add_rules(helper_equations("_functions_equal"), symbol, sorts_within(sort));
    }
    Binder binder{.keyword = "forall"};
    std::vector<TermId> call = variables("z", parts.size());
    for (std::size_t i = 1; i < parts.size(); ++i) {
      binder.variables.push_back({"z" + std::to_string(i), parts[i - 1], call[i]});
    }
    const std::vector<TermId> sides = variables("f", 2);
    const auto result_of = [&](TermId function) {
      call.front() = function;
      return pool().apply(library_.closures().application(parts.size() - 1, {}), call);
    };
    binder.body = builder_.apply("==", parts.back(), {result_of(sides[0]), result_of(sides[1])});
    const TermId answer = library_.closures().lift(pool(), binder, Capture::values);
    add(pool().apply(symbol, sides), answer, builder_.helper("_is_truth", {answer}));
  }

  /// The built-in tells different constructors apart. It has no answer where two values of one
  /// constructor first differ in an open term, or in a sort with equations of its own.
  void compare_fields(const Function& constructor, std::string_view comparison, Symbol symbol) {
    const std::vector<Sort>& sorts = constructor.parameters;
    if (sorts.empty()) return;
    const std::vector<TermId> left = variables("x", sorts.size());
    const std::vector<TermId> right = variables("y", sorts.size());
    const auto compare = [&](std::string_view name, std::size_t field) {
      if (name == "_before")
        return builder_.helper(name, {left[field], right[field]}, sorts[field]);
      return builder_.apply(name, sorts[field], {left[field], right[field]});
    };
    TermId rest = compare(comparison, sorts.size() - 1);
    for (std::size_t field = sorts.size() - 1; field-- > 0;) {
      rest = builder_.apply("&&", bool_sort, {compare("==", field), rest});
      if (comparison == "==") continue;
      rest = builder_.apply("||", bool_sort,
                            {compare(comparison == "<=" ? "<" : comparison, field), rest});
    }
    add(pool().apply(symbol, {pool().apply(constructor.symbol, left),
                              pool().apply(constructor.symbol, right)}),
        rest);
  }

  const Declarations& declarations_;
  Library& library_;
  TermBuilder builder_;
};

}  // namespace

void define_operation(Library& library, const Instance& instance, Library::Symbols symbols) {
  Definitions(library).define(instance, symbols);
}

void define_helper(Library& library, std::string_view name, Sort element, Symbol symbol) {
  if (name == "_before") return Definitions(library).define_order(element, symbol);
  if (name == "_shape") {
    return library.add_rule(library.pool().apply(symbol), SortValues(library).shape(element));
  }
  if (name == "_hash") Definitions(library).define_hashes(symbol);
  TermBuilder(library).add_rules(helper_equations(name), symbol, {element});
}

void define_structures(Library& library) {
  Definitions definitions(library);
  for (const auto& [sort, constructors] : library.declarations().structures()) {
    for (const Constructor& constructor : constructors) definitions.define_projections(constructor);
    definitions.define_recognisers(sort, constructors);
  }
}

}  // namespace setjit::mcrl2
