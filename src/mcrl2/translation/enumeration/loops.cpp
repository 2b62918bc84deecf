// The rules of the enumerator's loops. A loop's last call is its own, so it takes no stack.
#include <algorithm>

#include "mcrl2/sorts/symbol_attributes.hpp"
#include "mcrl2/translation/closures.hpp"
#include "mcrl2/translation/enumeration/enumerator.hpp"
#include "mcrl2/translation/symbolic/symbolic_copies.hpp"

namespace setjit::mcrl2 {
namespace {

TermId call_with(automaton::TermPool& pool, Symbol symbol, std::vector<TermId> first,
                 std::span<const TermId> rest) {
  first.insert(first.end(), rest.begin(), rest.end());
  return pool.apply(symbol, first);
}

}  // namespace

void Enumerator::define_list_operations() {
  lists_of_ = list_->cons;
  guard_ = library_.add_symbol("@guard", 2);
  append_ = library_.add_symbol("@append", 2);
  const std::vector<TermId> x = numbered_variables(pool(), "x", 3);
  const auto add = [&](Symbol head, TermId first, TermId second, TermId rhs) {
    library_.add_rule(pool().apply(head, {first, second}), rhs);
  };
  add(guard_, builder_.truth(true), x[1], x[1]);
  add(guard_, builder_.truth(false), x[1], nothing());
  add(guard_, x[0], nothing(), nothing());
  add(guard_, x[0], x[1], pool().apply(list_->undecided, {x[0]}));
  add(append_, nothing(), x[2], x[2]);
  add(append_, pool().apply(list_->cons, {x[0], x[1]}), x[2],
      pool().apply(list_->cons, {x[0], join(x[1], x[2])}));
  add(append_, x[0], x[2], x[0]);
}

TermId Enumerator::nothing() {
  return list_ != nullptr ? pool().apply(list_->nil) : builder_.truth(false);
}

TermId Enumerator::join(TermId first, TermId rest) {
  return list_ != nullptr ? pool().apply(append_, {first, rest})
                          : builder_.helper("_either", {first, rest});
}

TermId Enumerator::loop_between(TermId variable, TermId lowest, TermId highest, TermId body) {
  const Abstraction step =
      library_.closures().abstract(pool(), body, {&variable, 1}, Capture::invariants);
  const Symbol loop = library_.add_symbol("@between", 2 + step.parameters.size());
  const TermId current = step.variables.front();
  const TermId last = pool().variable("last");
  const TermId lhs = call_with(pool(), loop, {current, last}, step.parameters);
  const TermId next = builder_.apply("+", int_sort, {current, builder_.number("1")});
  const TermId goes_on = builder_.apply("<=", int_sort, {current, last});
  const TermId is_over = builder_.apply("!", bool_sort, {goes_on});
  library_.add_rule(lhs, join(step.body, call_with(pool(), loop, {next, last}, step.parameters)),
                    {&goes_on, 1});
  library_.add_rule(lhs, nothing(), {&is_over, 1});
  if (list_ != nullptr) library_.add_rule(lhs, pool().apply(list_->undecided, {goes_on}));
  return call_with(pool(), loop, {lowest, highest}, step.captured);
}

/// With several variables, each element of `list` is a list of their values.
TermId Enumerator::loop_over(std::span<const TermId> variables, TermId list, TermId body) {
  const Abstraction step =
      library_.closures().abstract(pool(), body, variables, Capture::invariants);
  const Symbol loop = library_.add_symbol("@each", 1 + step.parameters.size());
  const auto on = [&](TermId elements) {
    return call_with(pool(), loop, {elements}, step.parameters);
  };
  const TermId element =
      variables.size() == 1 ? step.variables.front() : builder_.list(step.variables);
  const TermId rest = pool().variable("rest");
  const TermId unfinished = builder_.helper("_unfinished");
  library_.add_rule(on(builder_.apply("|>", {}, {element, rest})), join(step.body, on(rest)));
  library_.add_rule(on(builder_.list({})), nothing());
  if (list_ == nullptr) {
    library_.add_rule(on(unfinished), unfinished);
    library_.add_rule(on(builder_.helper("_found")), builder_.truth(true));
  } else {
    library_.add_rule(on(unfinished), pool().apply(list_->unfinished));
    library_.add_rule(on(rest), pool().apply(list_->undecided, {rest}));
  }
  return call_with(pool(), loop, {list}, step.captured);
}

/// The test of a search for the first `searched` variables. The others are unknown to it.
TermId Enumerator::test_closure(const Problem& problem, std::size_t searched) {
  // Any one test may rule a case out, but one that recurses must wait for the others.
  TermId all = builder_.truth(true);
  std::vector<TermId> guarded;
  for (const TermId test : problem.tests) {
    if (recurses(test)) {
      guarded.push_back(test);
    } else {
      all = builder_.helper("_both", {all, test});
    }
  }
  guarded.insert(guarded.begin(), all);
  std::vector<TermId> bound;
  bound.reserve(problem.variables.size());
  for (const TypedTerm& variable : problem.variables) bound.push_back(variable.term);
  const Abstraction test =
      library_.closures().abstract(pool(), conjunction(guarded), bound, Capture::invariants);

  const TermId name = pool().variable("name");
  std::unordered_map<TermId, TermId> unknowns;
  for (std::size_t i = searched; i < bound.size(); ++i) {
    const Sort sort = problem.variables[i].sort;
    // The holes of a search are numbered from zero up.
    TermId unknown =
        builder_.helper("_unknown", {builder_.number('-' + std::to_string(i + 1)), name});
    if (sort == pos_sort || sort == nat_sort) {
      unknown =
          builder_.helper("_span", {builder_.number(sort == pos_sort ? "1" : "0"),
                                    builder_.helper("_endless"), builder_.number("0"), unknown});
    }
    unknowns[test.variables[i]] = unknown;
  }
  const Symbol closure = library_.add_symbol("@test", test.parameters.size());
  const Symbol body = library_.add_symbol("@test", 3);
  edit_attributes(library_.rules().signature.edit(closure)).body = body;
  const TermId value = searched == 1 ? test.variables.front()
                                     : builder_.list(std::span(test.variables).first(searched));
  library_.symbolic_copies().add_rule(
      pool().apply(body, {pool().apply(closure, test.parameters), value, name}),
      pool().copy(pool(), test.body, unknowns));
  return pool().apply(closure, test.captured);
}

TermId Enumerator::search_task(const Problem& problem, TermId shape) {
  std::vector<TermId> variables;
  variables.reserve(problem.variables.size());
  for (const TypedTerm& variable : problem.variables) variables.push_back(variable.term);
  const TermId may_cover =
      library_.at_the_limit() == Library::AtTheLimit::stays
          ? builder_.truth(false)
          : library_.symbolic_copies().bear_huge_numbers(problem.tests, variables);
  return builder_.helper("_task", {builder_.truth(list_ == nullptr), shape, may_cover});
}

}  // namespace setjit::mcrl2
