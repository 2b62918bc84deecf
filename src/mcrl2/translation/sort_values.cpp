#include "mcrl2/translation/sort_values.hpp"

#include <algorithm>
#include <array>

#include "mcrl2/syntax/notation.hpp"
#include "mcrl2/translation/closures.hpp"

namespace setjit::mcrl2 {
namespace {

/// Up to so many values are a constant list in the code, and more are built as a loop needs them.
constexpr std::uint64_t most_written_out = 512;
/// A chain of sorts is followed by recursion. One that is longer is taken to have no end.
constexpr std::size_t longest_chain = 1000;
/// A comprehension over at most so many values is worked out. Each value costs a test of the body,
/// even where only one of them is then looked up.
constexpr std::uint64_t most_tabulated_values = 64;
constexpr std::uint64_t countless = SortValues::infinite - 1;

std::uint64_t times(std::uint64_t a, std::uint64_t b) {
  if (a == SortValues::infinite || b == SortValues::infinite) return SortValues::infinite;
  return b != 0 && a > countless / b ? countless : a * b;
}

std::uint64_t to_the(std::uint64_t base, std::uint64_t exponent) {
  if (exponent == SortValues::infinite) return SortValues::infinite;
  std::uint64_t power = 1;
  for (std::uint64_t i = 0; i < std::min<std::uint64_t>(exponent, 64); ++i)
    power = times(power, base);
  return power;
}

}  // namespace

std::uint64_t SortValues::count(Sort sort) {
  if (sort == bool_sort) return 2;
  const std::span<const Sort> parts = library_.sorts().parts(sort);
  if (sort.is_set()) return to_the(2, count(parts.front()));
  if (sort.is_function()) {
    std::uint64_t arguments = 1;
    for (const Sort part : parts.first(parts.size() - 1)) arguments = times(arguments, count(part));
    return to_the(count(parts.back()), arguments);
  }
  return sort.is(Sort::Kind::declared) ? count_declared(sort) : infinite;
}

bool SortValues::is_tabulated(Sort sort) { return count(sort) <= most_tabulated_values; }

/// A sort counts as infinite while it is under way, which is right if it is reached again.
std::uint64_t SortValues::count_declared(Sort sort) {
  const auto [entry, added] = counts_.try_emplace(sort, infinite);
  const auto constructors = library_.declarations().constructors(sort);
  if (!added || constructors.empty() || counts_.size() > longest_chain) return entry->second;
  std::uint64_t sum = 0;
  for (const Function* constructor : constructors) {
    std::uint64_t product = 1;
    for (const Sort field : constructor->parameters) product = times(product, count(field));
    if (product == infinite) return infinite;
    sum += std::min(product, countless - sum);
  }
  return entry->second = sum;
}

std::vector<TermId> SortValues::written_out(Sort sort) {
  if (sort == bool_sort) return {builder_.truth(false), builder_.truth(true)};
  const auto constructors = library_.declarations().constructors(sort);
  if (count(sort) > std::max<std::uint64_t>(most_written_out, constructors.size())) return {};
  std::vector<TermId> values;
  for (const Function* constructor : constructors) {
    const std::vector<TermId> own = products(*constructor);
    if (own.empty()) return {};
    values.insert(values.end(), own.begin(), own.end());
  }
  return values;
}

std::vector<TermId> SortValues::products(const Function& constructor) {
  std::vector<std::vector<TermId>> fields;
  std::size_t total = 1;
  for (const Sort field : constructor.parameters)
    total *= fields.emplace_back(written_out(field)).size();
  std::vector<TermId> values;
  std::vector<TermId> arguments(fields.size());
  for (std::size_t number = 0; number < total; ++number) {
    for (std::size_t i = fields.size(), rest = number; i-- > 0; rest /= fields[i].size()) {
      arguments[i] = fields[i][rest % fields[i].size()];
    }
    values.push_back(library_.pool().apply(constructor.symbol, arguments));
  }
  return values;
}

TermId SortValues::all(Sort sort) {
  if (const std::vector<TermId> values = written_out(sort); !values.empty())
    return builder_.list(values);
  return builder_.helper("_expand", {builder_.helper("_shape", {}, sort)});
}

TermId SortValues::way(std::span<const Sort> fields, TermId result) {
  std::vector<TermId> shapes;
  for (const Sort field : fields) shapes.push_back(builder_.helper("_shape", {}, field));
  const TermId maker =
      library_.closures().on_list(numbered_variables(library_.pool(), "x", fields.size()), result);
  return builder_.helper("_way", {maker, builder_.list(shapes)});
}

TermId SortValues::choice(std::span<const TermId> ways, bool is_finite) {
  return builder_.helper("_choice", {builder_.truth(is_finite), builder_.list(ways)});
}

TermId SortValues::tuple_shape(std::span<const TypedTerm> variables) {
  std::vector<Sort> fields;
  for (const TypedTerm& variable : variables) fields.push_back(variable.sort);
  const TermId tuple = builder_.list(numbered_variables(library_.pool(), "x", fields.size()));
  return choice(std::array{way(fields, tuple)});
}

TermId SortValues::shape(Sort sort) {
  const std::vector<TermId> x = numbered_variables(library_.pool(), "x", 2);
  if (sort.depth > 0) {
    return choice(
        std::array{way({}, builder_.list({})),
                   way(std::array{*sort.inside(1), sort}, builder_.apply("|>", {}, {x[0], x[1]}))});
  }
  if (sort.integral()) {
    const TermId endless = builder_.helper("_endless");
    return builder_.helper("_numbers", {sort == int_sort ? endless : some(sort), endless});
  }
  if (sort == real_sort) {
    return choice(
        std::array{way(std::array{int_sort, pos_sort}, builder_.apply("/", sort, {x[0], x[1]}))});
  }
  if (sort.is_collection() || sort.is_function()) return collection_shape(sort);
  if (const std::vector<TermId> values = written_out(sort); !values.empty()) {
    return builder_.helper("_listed", {builder_.list(values)});
  }
  std::vector<TermId> ways;
  for (const Function* constructor : library_.declarations().constructors(sort)) {
    const auto fields = numbered_variables(library_.pool(), "x", constructor->parameters.size());
    ways.push_back(
        way(constructor->parameters, library_.pool().apply(constructor->symbol, fields)));
  }
  return ways.empty() ? builder_.helper("_opaque") : choice(ways, count(sort) != infinite);
}

/// Also of a function.
TermId SortValues::collection_shape(Sort sort) {
  const std::span<const Sort> parts = library_.sorts().parts(sort);
  const Sort element = parts.front();
  if (count(sort) != infinite) {
    if (sort.is_set()) {
      return builder_.helper("_listed", {builder_.helper("_subsets", {all(element)}, element)});
    }
    if (parts.size() > 2) {
      const Sort tables = curried(sort);
      const TermId table = numbered_variables(library_.pool(), "x", 1).front();
      return choice(std::array{way({&tables, 1}, uncurry(sort, table))}, true);
    }
    const TermId tables =
        builder_.helper("_tables", {all(element), all(parts.back()), some(sort)}, sort);
    return builder_.helper("_listed", {tables});
  }
  const bool has_finite_values_only =
      sort.is_finite_collection() || (sort.is_bag() && count(element) != infinite);
  if (!has_finite_values_only) return builder_.helper("_opaque");
  const std::vector<Sort> fields =
      sort.is_set() ? std::vector{element, sort} : std::vector{element, pos_sort, sort};
  const Instance insertion(
      operation(sort.is_set() ? set_insertion_name : bag_insertion_name, fields.size()), element);
  const TermId inserted =
      builder_.apply(insertion, numbered_variables(library_.pool(), "x", fields.size()));
  return choice(std::array{way({}, some(sort)), way(fields, inserted)});
}

Sort SortValues::curried(Sort function) const {
  const std::span<const Sort> parts = library_.sorts().parts(function);
  Sort result = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;)
    result = library_.sorts().compound(Sort::Kind::function, {parts[i], result});
  return result;
}

std::vector<Binder::Variable> SortValues::parameters(Sort function) {
  const std::span<const Sort> parts = library_.sorts().parts(function);
  std::vector<Binder::Variable> variables;
  for (const TermId term : numbered_variables(library_.pool(), "bound y", parts.size() - 1)) {
    variables.push_back(
        {"y" + std::to_string(variables.size() + 1), parts[variables.size()], term});
  }
  return variables;
}

TermId SortValues::uncurry(Sort function, TermId table) {
  Binder binder{.keyword = "lambda", .variables = parameters(function), .body = table};
  for (const Binder::Variable& variable : binder.variables)
    binder.body = builder_.helper("_at", {binder.body, variable.term}, variable.sort);
  return library_.closures().lift(library_.pool(), binder, Capture::values);
}

TermId SortValues::curry(Sort function, TermId term) {
  const std::vector<Binder::Variable> variables = parameters(function);
  std::vector<TermId> call{term};
  for (const Binder::Variable& variable : variables) call.push_back(variable.term);
  TermId made = library_.pool().apply(library_.closures().application(variables.size(), {}), call);
  for (std::size_t i = variables.size(); i-- > 0;) {
    made = library_.closures().lift(library_.pool(), {"lambda", {variables[i]}, made},
                                    Capture::values);
  }
  return made;
}

TermId SortValues::some(Sort sort) {
  if (sort.depth > 0) return builder_.list({});
  if (sort == bool_sort) return builder_.truth(false);
  if (sort.numeric()) return builder_.number(sort == pos_sort ? "1" : "0");
  if (sort.is_collection())
    return builder_.apply(sort.is_set() ? empty_set_name : empty_bag_name, {}, {});
  if (!sort.is_function()) {
    if (under_way_.size() > longest_chain || !under_way_.insert(sort).second) return {};
    const TermId value = some_declared(sort);
    under_way_.erase(sort);
    return value;
  }
  const std::span<const Sort> parts = library_.sorts().parts(sort);
  Binder binder{.keyword = "lambda", .body = some(parts.back())};
  for (const TermId variable : numbered_variables(library_.pool(), "x", parts.size() - 1)) {
    binder.variables.push_back(
        {library_.pool().text(variable), parts[binder.variables.size()], variable});
  }
  return binder.body ? library_.closures().lift(library_.pool(), binder, Capture::values)
                     : TermId{};
}

/// Constructors go before maps, and among each, constants go first.
TermId SortValues::some_declared(Sort sort) {
  const auto constructors = library_.declarations().constructors(sort);
  std::vector<const Function*> candidates(constructors.begin(), constructors.end());
  for (const Function& function : library_.declarations().functions()) {
    if (constructors.empty() && function.symbol && function.result == sort)
      candidates.push_back(&function);
  }
  std::ranges::sort(candidates, {}, [](const Function* one) {
    return std::pair(!one->parameters.empty(), one->symbol);
  });
  for (const Function* candidate : candidates) {
    std::vector<TermId> arguments;
    for (const Sort parameter : candidate->parameters) {
      const TermId argument = some(parameter);
      if (!argument) break;
      arguments.push_back(argument);
    }
    if (arguments.size() == candidate->parameters.size()) {
      return library_.pool().apply(candidate->symbol, arguments);
    }
  }
  return {};
}

TermId SortValues::within(Sort sort, TermId term) {
  if (sort == int_sort) return builder_.helper("_is_integer", {term});
  if (sort == pos_sort || sort == nat_sort) {
    return builder_.apply(sort == pos_sort ? "<" : "<=", int_sort, {builder_.number("0"), term});
  }
  if (sort.depth > 0 && (sort.integral() || sort.base().is_finite_collection())) {
    return builder_.helper("_all_within", {term}, *sort.inside(1));
  }
  if (!sort.is_finite_collection()) return builder_.truth(true);
  return builder_.helper("_keys_within", {term}, library_.sorts().parts(sort).front());
}

}  // namespace setjit::mcrl2
