#include "engine/random_rules.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

namespace setjit::test {

namespace {

class RuleMaker {
public:
  RuleMaker(Dice& dice, const Temper& temper) : dice_(dice), temper_(temper) {}

  Sample make() {
    declare_constructors();
    add_familiar_functions();
    const std::size_t first = functions_.size();
    for (std::size_t count = dice_.between(3, 7); count > 0; --count) declare_function();
    const std::size_t ordinary = functions_.size();
    if (temper_.endless > 0) add_endless_functions();
    for (current_ = first; current_ < ordinary; ++current_) define_current();
    for (int count = 0; count < 32; ++count) {
      bound_.clear();
      sample_.terms.push_back(
          count % 2 == 0
              ? near_instance(dice_.pick(sample_.rules).lhs, true)
              : input_call(functions_[dice_.between(first, ordinary - 1)], dice_.between(1, 4)));
    }
    sample_.symbols = constructors_;
    sample_.symbols.insert(sample_.symbols.end(), functions_.begin(), functions_.end());
    const auto is_plain = [](const SampleRule& rule) { return rule.conditions.empty(); };
    sample_.ari =
        temper_.binding || (std::ranges::all_of(sample_.rules, is_plain) && dice_.chance(20));
    return sample_;
  }

private:
  using Symbols = std::vector<SampleSymbol>;
  enum Sort : std::size_t { truth, nat, list, tree };

  void declare_constructors() {
    constructors_ = {{"yes", {}, truth}, {"no", {}, truth}, {"z", {}, nat}, {"s", {nat}, nat}};
    sorts_ = {truth, nat, nat};
    if (temper_.counting) sorts_.insert(sorts_.end(), 4, nat);
    if (dice_.chance(20) || temper_.alternating) constructors_.push_back({"t", {nat}, nat});
    if (dice_.chance(temper_.counting ? 30 : 50)) {
      constructors_.insert(constructors_.end(), {{"nil", {}, list}, {"cons", {nat, list}, list}});
      sorts_.insert(sorts_.end(), 2, list);
    }
    if (temper_.counting || dice_.chance(30)) return;
    sorts_.insert(sorts_.end(), dice_.between(2, 12), tree);
    constructors_.push_back({"a", {}, tree});
    // Now and then there are more constructors than a pointer's spare bits tell apart.
    for (std::size_t count = dice_.chance(10) ? 10 : dice_.between(1, 3); count > 0; --count) {
      constructors_.push_back({"c" + std::to_string(count), random_sorts(0, 2), tree});
    }
  }

  std::string successor() { return temper_.alternating && dice_.chance(40) ? "t" : "s"; }

  /// Now and then there are more than fit in registers.
  std::vector<std::size_t> random_sorts(std::size_t least, std::size_t most) {
    std::vector<std::size_t> sorts(dice_.chance(5) ? dice_.between(4, 13)
                                                   : dice_.between(least, most));
    for (std::size_t& sort : sorts) sort = dice_.pick(sorts_);
    return sorts;
  }

  void declare_function() {
    functions_.push_back({"f" + std::to_string(functions_.size()),
                          random_sorts(dice_.chance(20) ? 0 : 1, 3), dice_.pick(sorts_)});
  }

  /// Random rules seldom compute for long; random rules that call these do.
  void add_familiar_functions() {
    const auto add = [&](const SampleSymbol& function, std::string_view sides, std::size_t chance) {
      if (!dice_.chance(chance)) return;
      functions_.push_back(function);
      Symbols known = constructors_;
      known.insert(known.end(), functions_.begin(), functions_.end());
      while (!sides.empty())
        sample_.rules.push_back({take_term(sides, known), take_term(sides, known)});
    };
    for (const std::size_t sort : std::set(sorts_.begin(), sorts_.end())) {
      const std::string name = "id" + std::to_string(sort);
      const std::string variable(1, variable_initials[sort]);
      add({name, {sort}, sort}, name + '(' + variable + ") " + variable, 100);
    }
    const std::size_t chance = temper_.counting ? 35 : 12;
    add({"add", {nat, nat}, nat}, "add(z N) N  add(s(N1) N) s(add(N1 N))", 2 * chance);
    add({"pour", {nat, nat}, nat}, "pour(N z) N  pour(N s(N1)) pour(s(N) N1)", chance);
    add({"sub", {nat, nat}, nat}, "sub(N z) N  sub(z s(N)) z  sub(s(N) s(N1)) sub(N N1)", chance);
    add({"twice", {nat}, nat}, "twice(z) z  twice(s(N)) s(s(twice(N)))", chance);
    add({"half", {nat}, nat}, "half(z) z  half(s(z)) z  half(s(s(N))) s(half(N))", chance);
    add({"lt", {nat, nat}, truth}, "lt(N z) no  lt(z s(N)) yes  lt(s(N) s(N1)) lt(N N1)",
        2 * chance);
    add({"ite", {truth, nat, nat}, nat}, "ite(yes N N1) N  ite(no N N1) N1", 30);
    add({"or", {truth, truth}, truth}, "or(yes X) yes  or(X yes) yes  or(no no) no",
        temper_.overlaps);
    if (of_sort(constructors_, list).empty()) return;
    add({"cat", {list, list}, list}, "cat(nil L) L  cat(cons(N L) L1) cons(N cat(L L1))", 50);
    add({"size", {list}, nat}, "size(nil) z  size(cons(N L)) s(size(L))", 50);
    add({"down", {nat}, list}, "down(z) nil  down(s(N)) cons(z down(N))", 50);
  }

  /// For each sort a term that never yields a symbol, and for each recursive one an infinite term.
  void add_endless_functions() {
    for (const SampleSymbol& constructor : constructors_) {
      const bool recursive = std::ranges::count(constructor.arguments, constructor.sort) > 0;
      if (!recursive && constructor.name != constant(constructor.sort).name) continue;
      const Expr call{(recursive ? "all" : "loop") + constructor.name, constructor.sort};
      functions_.push_back({call.name, {}, call.sort});
      const auto argument = [&](std::size_t sort) {
        return sort == call.sort ? call : constant(sort);
      };
      sample_.rules.push_back({call, recursive ? apply(constructor, argument) : call});
    }
  }

  static Symbols of_sort(Symbols symbols, std::size_t sort) {
    std::erase_if(symbols, [&](const SampleSymbol& symbol) { return symbol.sort != sort; });
    return symbols;
  }
  static std::vector<Expr> of_sort(std::vector<Expr> terms, std::size_t sort) {
    std::erase_if(terms, [&](const Expr& term) { return term.sort != sort; });
    return terms;
  }
  static Expr apply(const SampleSymbol& symbol, const std::function<Expr(std::size_t)>& argument) {
    Expr term{symbol.name, symbol.sort};
    for (const std::size_t sort : symbol.arguments) term.arguments.push_back(argument(sort));
    return term;
  }
  /// The depth left for an argument. Wide terms are shallow, or they would take all the time.
  std::size_t below(const SampleSymbol& head, std::size_t depth) {
    return head.arguments.size() <= 3 ? depth - 1 : depth > 1 && dice_.chance(15) ? 1 : 0;
  }
  Expr constant(std::size_t sort) const { return {of_sort(constructors_, sort)[0].name, sort}; }
  Expr fresh(std::size_t sort) {
    return {variable_initials[sort] + std::to_string(variable_count_++), sort};
  }
  Expr with_fresh_arguments(const SampleSymbol& symbol) {
    return apply(symbol, [&](std::size_t sort) { return fresh(sort); });
  }

  // Left-hand sides

  void define_current() {
    const SampleSymbol& function = functions_[current_];
    variable_count_ = 0;
    std::vector<Expr> patterns;
    const bool overlapping = dice_.chance(temper_.overlaps);
    if (!overlapping || dice_.chance(50)) {
      split_cases(with_fresh_arguments(function), temper_.counting ? 3 : 2, patterns);
      if (dice_.chance(30)) dice_.shuffle(patterns);
    }
    for (std::size_t count = overlapping ? dice_.between(1, 4) : 0; count > 0; --count) {
      variable_count_ = 0;
      bound_.clear();
      const auto at = static_cast<std::ptrdiff_t>(dice_.below(patterns.size() + 1));
      patterns.insert(patterns.begin() + at, apply(function, [&](std::size_t sort) {
                        return pattern(sort,
                                       below(function, dice_.between(1, temper_.counting ? 5 : 4)));
                      }));
    }
    if (overlapping && dice_.chance(40)) patterns.push_back(with_fresh_arguments(function));
    for (const Expr& lhs : patterns) add_rules(lhs);
  }

  static void collect_variables(Expr& term, std::vector<Expr*>& variables) {
    if (term.is_variable()) variables.push_back(&term);
    for (Expr& argument : term.arguments) collect_variables(argument, variables);
  }

  void split_cases(Expr lhs, std::size_t depth, std::vector<Expr>& cases) {
    std::vector<Expr*> variables;
    collect_variables(lhs, variables);
    if (depth == 0 || variables.empty() || cases.size() > 12 || dice_.chance(12)) {
      if (!dice_.chance(temper_.gaps)) cases.push_back(lhs);
      return;
    }
    Expr& inspected = *dice_.pick(variables);
    for (const SampleSymbol& constructor : of_sort(constructors_, inspected.sort)) {
      inspected = with_fresh_arguments(constructor);
      split_cases(lhs, dice_.chance(55) ? 0 : depth - 1, cases);
    }
  }

  Expr pattern(std::size_t sort, std::size_t depth) {
    if (depth == 0 || dice_.chance(20)) {
      const std::vector<Expr> earlier = of_sort(bound_, sort);
      if (!earlier.empty() && dice_.chance(temper_.repeats)) return dice_.pick(earlier);
      return bound_.emplace_back(fresh(sort));
    }
    const bool defined = dice_.chance(temper_.defined_in_patterns);
    const Symbols heads = of_sort(defined ? functions_ : constructors_, sort);
    const SampleSymbol head = dice_.pick(heads);
    return apply(head, [&](std::size_t inner) { return pattern(inner, below(head, depth)); });
  }

  // Conditions and right-hand sides

  void enter_scope(const Expr& lhs) {
    lhs_ = lhs;
    variable_count_ = 100;
    bound_.clear();
    lhs.visit([&](const Expr& part) {
      if (part.is_variable()) bound_.push_back(part);
    });
  }

  void add_rules(const Expr& lhs) {
    written_.clear();
    enter_scope(lhs);
    std::vector<SampleCondition> conditions;
    if (dice_.chance(temper_.conditions)) {
      do {
        conditions.push_back(condition());
      } while (dice_.chance(20));
    }
    add_rule(conditions);
    if (conditions.empty() || dice_.chance(temper_.gaps)) return;

    // The other case: the opposite, another value, or no condition.
    SampleCondition& last = conditions.back();
    if (temper_.binding) {
      written_.clear();
      enter_scope(lhs);
      conditions.resize(1);
      conditions[0].right = pattern(conditions[0].left.sort, 1);
      if (dice_.chance(40)) {
        enter_scope(lhs);
        conditions.clear();
      }
    } else if (last.right.name == "yes" && dice_.chance(70)) {
      last.right.name = "no";
    } else if (dice_.chance(60)) {
      last.equal = !last.equal;
    } else {
      conditions.pop_back();
    }
    add_rule(conditions);
  }

  void add_rule(const std::vector<SampleCondition>& conditions) {
    // Rules agree where they have one right-hand side, and then none waits for the other.
    const Expr rhs = dice_.chance(7)    ? constant(lhs_.sort)
                     : dice_.chance(45) ? recursion(2)
                                        : side(lhs_.sort, dice_.between(1, 3), 65);
    sample_.rules.push_back({lhs_, rhs, conditions});
  }

  SampleCondition condition() {
    const std::size_t sort = dice_.chance(40) ? truth : dice_.pick(sorts_);
    Expr left = side(sort, dice_.between(1, 2), 75);
    if (temper_.binding) return {std::move(left), pattern(sort, dice_.below(3))};
    const bool test = sort == truth && dice_.chance(80);
    return {std::move(left), test ? constant(truth) : side(sort, dice_.below(3)),
            dice_.chance(test ? 90 : 55)};
  }

  Expr side(std::size_t sort, std::size_t depth, std::size_t calls = 55) {
    if (const auto again = of_sort(written_, sort);
        temper_.copies && !again.empty() && dice_.chance(15)) {
      return dice_.pick(again);
    }
    if (depth == 0 || dice_.chance(12)) return leaf(sort);
    const auto headed_by = [&](const SampleSymbol& head) {
      return apply(head, [&](std::size_t inner) { return side(inner, below(head, depth)); });
    };
    const Symbols callees =
        of_sort(dice_.chance(temper_.endless) ? functions_ : earlier_functions(), sort);
    const Expr term = sort == lhs_.sort && dice_.chance(30) ? recursion(depth - 1)
                      : !callees.empty() && dice_.chance(calls)
                          ? headed_by(dice_.pick(callees))
                          : headed_by(dice_.pick(of_sort(constructors_, sort)));
    return written_.emplace_back(term);
  }

  Expr leaf(std::size_t sort) {
    const std::vector<Expr> variables = of_sort(bound_, sort);
    if (variables.empty() || dice_.chance(8)) return value(sort, 1);
    return use(dice_.pick(variables));
  }

  Expr use(const Expr& term) {
    if (!temper_.copies) term.visit([&](const Expr& part) { std::erase(bound_, part); });
    return term;
  }

  /// A call with one argument smaller than in the left-hand side. Most others stay, lose a layer or
  /// gain one, as in a loop. Another function of the same sorts makes the recursion mutual.
  Expr recursion(std::size_t depth) {
    std::vector<std::size_t> shrinkable;
    for (std::size_t i = 0; i < lhs_.arguments.size(); ++i) {
      if (!parts_of(lhs_.arguments[i]).empty()) shrinkable.push_back(i);
    }
    if (shrinkable.empty()) return side(lhs_.sort, depth);
    Symbols callees = of_sort(functions_, lhs_.sort);
    std::erase_if(callees, [&](const SampleSymbol& other) {
      return other.arguments != functions_[current_].arguments;
    });
    Expr call = lhs_;
    if (dice_.chance(30)) call.name = dice_.pick(callees).name;
    const std::size_t smaller = dice_.chance(80) ? shrinkable.front() : dice_.pick(shrinkable);
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      Expr& argument = call.arguments[i];
      const std::vector<Expr> parts = parts_of(argument);
      if (!parts.empty() && (i == smaller || dice_.chance(60))) {
        argument = use(dice_.pick(parts));
      } else if (dice_.chance(temper_.counting ? 75 : 45)) {
        use(argument);
        while (argument.sort == nat && dice_.chance(35)) argument = {successor(), nat, {argument}};
      } else {
        argument = side(argument.sort, below(functions_[current_], depth + 1));
      }
    }
    if (const std::size_t other = dice_.below(call.arguments.size());
        call.arguments[other].sort == call.arguments[smaller].sort && dice_.chance(12)) {
      std::swap(call.arguments[other], call.arguments[smaller]);
    }
    while (call.sort == nat && dice_.chance(temper_.counting ? 40 : 15))
      call = {successor(), nat, {call}};
    return dice_.chance(35) ? in_context(call) : call;
  }

  /// Puts a recursive call where it is no tail call.
  Expr in_context(const Expr& call) {
    Symbols heads = of_sort(dice_.chance(50) ? constructors_ : earlier_functions(), call.sort);
    std::erase_if(heads, [&](const SampleSymbol& head) {
      return std::ranges::count(head.arguments, call.sort) == 0;
    });
    if (heads.empty()) return call;
    Expr context = apply(dice_.pick(heads), [&](std::size_t sort) { return leaf(sort); });
    if (temper_.copies) written_.push_back(call);
    for (;;) {
      Expr& hole = context.arguments[dice_.below(context.arguments.size())];
      if (hole.sort != call.sort) continue;
      hole = call;
      return context;
    }
  }

  Symbols earlier_functions() const {
    return {functions_.begin(), functions_.begin() + static_cast<std::ptrdiff_t>(current_)};
  }

  static std::vector<Expr> parts_of(const Expr& whole) {
    std::vector<Expr> parts;
    whole.visit([&](const Expr& part) {
      if (&part != &whole && part.sort == whole.sort) parts.push_back(part);
    });
    return parts;
  }

  // Terms to rewrite

  Expr value(std::size_t sort, std::size_t depth) {
    if (depth == 0) return constant(sort);
    SampleSymbol head = dice_.pick(of_sort(constructors_, sort));
    if (head.arguments.empty()) head = dice_.pick(of_sort(constructors_, sort));
    return apply(head, [&](std::size_t inner) {
      return value(inner, head.arguments.size() > 3 ? 0 : inner == sort ? depth - 1 : depth / 2);
    });
  }

  /// A term that matches `pattern`, some of it only after a step.
  Expr near_instance(const Expr& pattern, bool is_root) {
    Expr term = pattern;
    for (Expr& argument : term.arguments) argument = near_instance(argument, false);
    if (pattern.is_variable()) {
      const auto seen = std::ranges::find(bound_, pattern.name, &Expr::name);
      term = seen != bound_.end() && dice_.chance(80) ? seen->arguments[0]
                                                      : input(pattern.sort, dice_.below(3));
      bound_.push_back({pattern.name, pattern.sort, {term}});
    }
    if (is_root || !dice_.chance(15)) return term;
    return {"id" + std::to_string(term.sort), term.sort, {term}};
  }

  Expr input_call(const SampleSymbol& function, std::size_t depth) {
    std::vector<Expr> earlier;
    if (function.arguments.size() > 3) depth = 1;
    return apply(function, [&](std::size_t sort) {
      const std::vector<Expr> twins = of_sort(earlier, sort);
      const bool repeat = temper_.copies && !twins.empty() && dice_.chance(15);
      return earlier.emplace_back(repeat ? dice_.pick(twins) : input(sort, depth - 1));
    });
  }

  Expr input(std::size_t sort, std::size_t depth) {
    if (dice_.chance(2)) return {std::string(1, variable_initials[sort]), sort};
    Symbols callees = of_sort(functions_, sort);
    if (depth == 0 || dice_.chance(80)) {
      std::erase_if(callees, [&](const SampleSymbol& symbol) {
        return symbol.arguments.empty() != (depth == 0);
      });
    }
    Expr term = !callees.empty() && dice_.chance(depth == 0 ? 7 : 65)
                    ? input_call(dice_.pick(callees), std::max<std::size_t>(depth, 1))
                : depth > 0 && dice_.chance(40)
                    ? input_call(dice_.pick(of_sort(constructors_, sort)), depth)
                    : value(sort, dice_.between(1, 5));
    // Runs of one constructor, which may stand on a call.
    const std::size_t longest = !temper_.counting ? 4 : dice_.chance(10) ? 70 : 10;
    for (std::size_t count = dice_.chance(temper_.counting ? 75 : 50) ? dice_.below(longest) : 0;
         count > 0; --count) {
      if (sort == nat) term = {successor(), nat, {term}};
      if (sort == list && count < 6) term = {"cons", list, {value(nat, 3), term}};
    }
    return term;
  }

  Dice& dice_;
  Temper temper_;
  Sample sample_;
  std::vector<std::size_t> sorts_;  ///< A sort is here as often as it is likely.
  Symbols constructors_;
  Symbols functions_;

  std::size_t current_ = 0;  ///< The function being defined.
  std::size_t variable_count_ = 0;
  Expr lhs_;
  std::vector<Expr> bound_;    ///< The variables in scope.
  std::vector<Expr> written_;  ///< Subterms of the rules that have this left-hand side.
};

}  // namespace

Sample random_sample(Dice& dice, const Temper& temper) { return RuleMaker(dice, temper).make(); }

}  // namespace setjit::test
