#include "mcrl2/translation/term_builder.hpp"

#include <algorithm>

#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/sort_values.hpp"

namespace setjit::mcrl2 {
namespace {

/// Whether the node is `0 <= n` or `n >= 0`, for a constant or a model's variable that is no Int.
bool is_true_by_sort(const Checker& checked, NodeId id) {
  const Expression& expression = checked.expression();
  const std::string_view name = expression[id].text;
  if (!checked.scope().is_term || (name != "<=" && name != ">=")) return false;
  const NodeId lower = expression.children(id)[name == "<=" ? 0 : 1];
  const NodeId upper = expression.children(id)[name == "<=" ? 1 : 0];
  const Reading& reading = checked.reading(upper);
  return expression[lower].text == "0" && expression[upper].kind == Node::Kind::call &&
         expression[upper].arity == 0 && !reading.alias &&
         !checked.scope().variables->contains(expression[upper].text) &&
         (reading.sort == nat_sort || reading.sort == pos_sort);
}

}  // namespace

std::vector<TermId> numbered_variables(automaton::TermPool& pool, const std::string& stem,
                                       std::size_t count) {
  std::vector<TermId> made;
  for (std::size_t i = 1; i <= count; ++i) made.push_back(pool.variable(stem + std::to_string(i)));
  return made;
}

TermId TermBuilder::number(std::string_view decimal) {
  if (&pool_ != &library_.pool()) return pool_.literal(decimal);
  return pool_.apply(library_.rules().signature.literal(decimal));
}

TermId TermBuilder::list(std::span<const TermId> elements) {
  TermId made = apply("[]", unknown_sort, {});
  for (std::size_t i = elements.size(); i-- > 0;)
    made = apply("|>", unknown_sort, {elements[i], made});
  return made;
}

TermId TermBuilder::build(const Checker& checked, Side side, const Environment* environment) {
  const Expression& expression = checked.expression();
  std::vector<TermId> terms(expression.size());
  std::vector<TermId> arguments;
  std::unordered_set<TermId> shared;  // The values of `whr`.
  const auto variable = [&](std::string_view name) {
    const bool is_given = environment != nullptr && environment->contains(name);
    return is_given ? environment->at(name).term : pool_.variable(name);
  };
  for (const NodeId id : checked.order()) {
    const Node& node = expression[id];
    const Reading& reading = checked.reading(id);
    arguments.clear();
    for (const NodeId child : expression.children(id)) arguments.push_back(terms[child.index()]);
    TermId& term = terms[id.index()];
    if (node.kind == Node::Kind::number || node.kind == Node::Kind::negative_number) {
      const bool negative = node.kind == Node::Kind::negative_number && node.text != "0";
      term = number((negative ? "-" : "") + std::string(node.text));
    } else if (node.kind == Node::Kind::variable) {
      // No text can spell this name, so the binder captures no other variable.
      term = pool_.variable("bound " + std::to_string(id.index()));
    } else if (node.binds() && node.kind != Node::Kind::where) {
      term = build_binder(checked, id, arguments, shared);
    } else {
      const TermId named = reading.alias             ? terms[reading.alias.index()]
                           : checked.is_variable(id) ? variable(node.text)
                                                     : TermId{};
      const bool is_call = !named || reading.form == Reading::Form::applied;
      term = is_call ? build_call(checked, id, arguments, side, named) : named;
    }
    if (node.kind == Node::Kind::binding) shared.insert(term);
  }
  return terms[expression.root().index()];
}

TermId TermBuilder::build_call(const Checker& checked, NodeId id, std::vector<TermId>& arguments,
                               Side side, TermId callee) {
  const Reading& reading = checked.reading(id);
  if (reading.form == Reading::Form::value) return build_value(reading);
  if (reading.form == Reading::Form::applied) {
    if (callee) arguments.insert(arguments.begin(), callee);
    return build_applied(reading, arguments, side);
  }
  if (reading.function->symbol) return pool_.apply(reading.function->symbol, arguments);
  const std::string_view name = reading.function->name;
  if (side == Side::value && is_decided_by_right(name, arguments)) {
    return apply(name == "&&" ? "&&" : "||", bool_sort, {arguments[1], arguments[0]});
  }
  if (is_true_by_sort(checked, id)) return truth(true);
  // `x in { y: S | p }` asks for `p` at one value, and needs no set.
  if (name == "in" && side == Side::value && reading.function->parameters.back().is_set() &&
      checked.expression()[checked.expression().children(id).back()].kind ==
          Node::Kind::comprehension) {
    return helper("_at", {pool_.arguments(arguments[1]).front(), arguments[0]}, reading.element);
  }
  return apply(Instance(reading), arguments, side);
}

/// The first of `arguments` is the function.
TermId TermBuilder::build_applied(const Reading& reading, std::vector<TermId>& arguments,
                                  Side side) {
  Closures& closures = library_.closures();
  const Symbol head = pool_.symbol(arguments.front());
  if (const Function* function = closures.function_of(head)) {
    return pool_.apply(function->symbol, std::span(arguments).subspan(1));
  }
  if (side == Side::pattern && head && library_.instance_of(head) == nullptr &&
      library_.signature()[head].builtin == nullptr) {
    return pool_.apply(closures.curried_body(head, reading.element), arguments);
  }
  const std::span<const Sort> parts = library_.sorts().function_parts(reading.element);
  return pool_.apply(
      closures.application(arguments.size() - 1, parts.empty() ? unknown_sort : parts.front()),
      arguments);
}

/// A built-in operation is a value as the lambda that calls it.
TermId TermBuilder::build_value(const Reading& reading) {
  const Function& function = *reading.function;
  if (function.symbol) return pool_.apply(library_.closures().value_of(function));
  const std::vector<TermId> terms =
      numbered_variables(pool_, "bound x", function.parameters.size());
  Binder binder{.keyword = "lambda"};
  for (const TermId term : terms) {
    const std::size_t index = binder.variables.size();
    binder.variables.push_back({"x" + std::to_string(index + 1), function.parameters[index], term});
  }
  binder.body = apply(Instance(reading), terms);
  return library_.closures().lift(pool_, binder, Capture::values);
}

TermId TermBuilder::build_binder(const Checker& checked, NodeId id,
                                 std::span<const TermId> children,
                                 const std::unordered_set<TermId>& shared) {
  const Expression& expression = checked.expression();
  const Node& node = expression[id];
  Binder binder{.keyword = node.kind == Node::Kind::quantifier ? node.text : "lambda",
                .body = children.back()};
  for (std::size_t i = 0; i + 1 < children.size(); ++i) {
    const NodeId variable = expression.children(id)[i];
    binder.variables.push_back(
        {std::string(expression[variable].text), checked.reading(variable).sort, children[i]});
  }
  if (!checked.scope().is_term) binder.place = checked.scope().source->warning(node.offset, "");
  Closures& closures = library_.closures();
  if (node.kind != Node::Kind::comprehension) {
    return closures.lift(pool_, binder, Capture::values, shared);
  }

  const Sort element = binder.variables.front().sort;
  const Capture capture =
      SortValues(library_).is_tabulated(element) ? Capture::invariants : Capture::values;
  const TermId function = closures.lift(pool_, binder, capture, shared);
  const TermId base = helper(checked.reading(id).sort.is_set() ? "_never" : "_zero");
  return helper("_comprehension", {function, base}, element);
}

// Such a connective is turned round, since the engine starts on the left. To have it look at the
// right side as it runs would cost every function that uses one its strictness.
bool TermBuilder::is_decided_by_right(std::string_view name,
                                      std::span<const TermId> arguments) const {
  if (name != "&&" && name != "||" && name != "=>") return false;
  return pool_.symbol(arguments[1]) ==
         library_.shared(operation(name == "&&" ? "false" : "true", 0));
}

TermId TermBuilder::apply(const Instance& instance, std::span<const TermId> arguments, Side side) {
  const auto [defined, called] = library_.find(instance);
  if (defined) return pool_.apply(side == Side::pattern ? defined : called, arguments);
  if (instance.operation->role == Operation::Role::widening) return arguments.front();
  return expand(instance, arguments);
}

// The connectives and `==` become the engine's own kinds of condition, so that rules with
// complementary conditions are seen to share one test. `a != b` does not become `unequal`, which
// would hold of two different variables.
std::vector<automaton::Condition> TermBuilder::conditions(TermId condition) {
  const auto compares_identity = [&](const Instance* instance) {
    // On numbers the built-in is quicker, and on lists it stops at the first difference.
    return instance != nullptr && instance->operation->builtin == &runtime::builtins::equal &&
           library_.equality_is_identity() && !instance->first.numeric() &&
           instance->first.depth == 0 && library_.is_plain(instance->first);
  };
  const auto equal = automaton::Condition::Kind::equal;
  const TermId yes = truth(true);
  const TermId no = truth(false);
  std::vector<automaton::Condition> found;
  std::unordered_set<TermId> seen{yes};
  for (std::vector<TermId> rest{condition}; !rest.empty();) {
    const TermId part = rest.back();
    rest.pop_back();
    if (!seen.insert(part).second) continue;
    const Symbol head = pool_.symbol(part);
    const std::span<const TermId> arguments = pool_.arguments(part);
    if (head == library_.shared(operation("&&", 2))) {
      rest.insert(rest.end(), {arguments[1], arguments[0]});
    } else if (head == library_.shared(operation("!", 1))) {
      found.push_back({equal, arguments[0], no});
    } else if (compares_identity(library_.instance_of(head))) {
      found.push_back({equal, arguments[0], arguments[1]});
    } else {
      found.push_back({equal, part, yes});
    }
  }
  return found;
}

}  // namespace setjit::mcrl2
