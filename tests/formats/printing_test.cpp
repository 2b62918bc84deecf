#include <algorithm>
#include <map>
#include <random>

#include "formats/reading.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

using testing::ElementsAre;

/// Random rules over names that sit close to some format's own words.
class AwkwardSystem {
public:
  AwkwardSystem(Format format, unsigned seed) : format_(format), random_(seed) {
    Lines names{"if", "x'", "0",  "rule",  "RULES", "VAR", "=",   "+",   "_2B", "a-b", "->", "a,b",
                "é",  "#",  "\"", ":cost", "-",     "<-",  "get", "any", "f",   "g",   "h",  "x_1"};
    std::ranges::shuffle(names, random_);
    if (format == Format::ari) trs = Trs::from_text("(format CTRS oriented)");
    if (format == Format::wst) trs = Trs::from_text("(RULES)");
    if (format == Format::rec2017) trs = Trs::from_text("RULES", {.format = format});
    for (const std::string& name : names) declare(name);
    for (int i = 0; i < 5; ++i) add_rule();
  }

  Trs trs;

private:
  void declare(const std::string& name) {
    try {
      if (variable_.empty()) {
        trs.add_variable(name);
        variable_ = name;
      } else {
        trs.add_symbol(name, arities_.size() % 4);
        arities_.emplace_back(name, arities_.size() % 4);
      }
    } catch (const InputError& error) {
      EXPECT_THAT(error.cause(), testing::HasSubstr("is not a name"));
    }
  }
  std::string apply(const std::string& name, const Lines& arguments) const {
    const bool ari = format_ == Format::ari;
    std::string text = ari ? '|' + name + '|' : name;
    if (arguments.empty()) return text;
    const char* separator = ari ? " " : "(";
    for (const std::string& argument : arguments) {
      text += std::exchange(separator, ari ? " " : ",") + argument;
    }
    return (ari ? "(" : "") + text + ')';
  }
  std::string term(int depth) {
    if (depth == 0 || random_() % 4 == 0) return apply(variable_, {});
    const auto& [name, arity] = arities_[random_() % arities_.size()];
    Lines arguments(arity);
    for (std::string& argument : arguments) argument = term(depth - 1);
    return apply(name, arguments);
  }
  void add_rule() {
    const std::string lhs = apply(arities_[2].first, {term(2), term(0)});
    std::string rule = format_ == Format::ari ? "(rule " + lhs + ' ' : lhs + " -> ";
    rule += term(3);
    const bool wst = format_ == Format::wst;
    for (std::size_t count = random_() % 3, i = 0; i < count; ++i) {
      const std::string left = term(2);
      if (format_ == Format::ari) {
        rule += " (= " + left + ' ' + term(2) + ')';
      } else {
        rule += i > 0 ? ", " : wst ? " | " : " if ";
        rule += left + " -><- " + term(2);
      }
    }
    trs.add_rule(format_ == Format::ari ? rule + ')' : rule);
  }

  Format format_;
  std::mt19937 random_;
  std::string variable_;
  std::vector<std::pair<std::string, std::size_t>> arities_;
};

/// The rules with each name replaced by the order of its first use.
std::vector<std::size_t> shape_of(const Trs& trs) {
  const automaton::RuleSet& rules = contents(trs).rules;
  const automaton::PoolView view(rules.signature, rules.pool);
  std::vector<std::size_t> shape;
  std::map<std::string_view, std::size_t> numbers;
  for (const automaton::Rule& rule : rules.rules) {
    std::vector<automaton::TermId> pending{rule.lhs, rule.rhs};
    for (const automaton::Condition& condition : rule.conditions) {
      shape.push_back(static_cast<std::size_t>(condition.kind));
      pending.insert(pending.end(), {condition.left, condition.right});
    }
    while (!pending.empty()) {
      const auto head = view.head(pending.back().index());
      const auto arguments = rules.pool.arguments(pending.back());
      pending.pop_back();
      pending.insert(pending.end(), arguments.begin(), arguments.end());
      shape.insert(shape.end(), {static_cast<std::size_t>(head.kind), head.arity,
                                 numbers.try_emplace(head.name, numbers.size()).first->second});
    }
  }
  return shape;
}

TEST(Printing, RandomSystemsReadBackInEveryFormat) {
  const std::vector formats{Format::rec, Format::rec2017, Format::ari, Format::wst};
  for (unsigned seed = 0; seed < (test_all() ? 4000 : slowed ? 12 : 100); ++seed) {
    const Trs trs = AwkwardSystem(formats[seed % formats.size()], seed).trs;
    SCOPED_TRACE(trs.to_text());
    const Lines rules = rules_of(trs);
    Trs twice = trs;
    for (const std::string& rule : rules) ASSERT_EQ(rules_of(twice.add_rule(rule)).back(), rule);
    for (const automaton::Rule& rule : contents(trs).rules.rules) {
      const std::string term = printed(trs, contents(trs).rules.pool, rule.rhs);
      ASSERT_EQ(reprinted(trs, term), term);
    }
    for (const Format format : formats) {
      ASSERT_EQ(shape_of(Trs::from_text(trs.to_text(format))), shape_of(trs))
          << trs.to_text(format);
    }
  }
}

TEST(Printing, ChangesOnlyTheNamesThatItMust) {
  const Trs trs = Trs::from_text("(VAR x) (RULES +(x) -> _2B(EVAL))");
  EXPECT_THAT(rules_of(Trs::from_text(trs.to_text(Format::rec))),
              ElementsAre("_2B_1(x) -> _2B(EVAL_1)"));
}

TEST(Printing, WritesWholeFiles) {
  const Trs trs = Trs::from_text(
      "SORTS S CONS a : -> S OPNS f : S -> S VARS X : S RULES f(X) -> a if X = a EVAL f(a)");
  EXPECT_EQ(trs.to_text(),
            "REC-SPEC Rules\nSORTS\n  S\nCONS\n  a : -> S\nOPNS\n  f : S -> S\nVARS\n  X : S\n"
            "RULES\n  f(X) -> a if X = a\nEVAL\n  f(a)\nEND-SPEC\n");
  EXPECT_EQ(trs.to_text(Format::ari),
            "(format CTRS join)\n(fun a 0)\n(fun f 1)\n(rule (f X) a (= X a))\n; (f a)\n");
  EXPECT_EQ(trs.to_text(Format::wst),
            "(CONDITIONTYPE JOIN)\n(VAR X)\n(SIG\n  (a 0)\n  (f 1)\n)\n"
            "(RULES\n  f(X) -> a | X == a\n)\n(COMMENT\n  f(a)\n)\n");
}

TEST(Printing, RefusesAConditionThatTheFormatLacks) {
  EXPECT_EQ(mistake_in([] {
              Trs::from_text(naturals + "RULES succ(N) -> N if N <> zero").to_text(Format::ari);
            }),
            "2:7: ARI and WST have no condition that terms differ");
  EXPECT_EQ(
      mistake_in([] { Trs::from_text("(VAR x) (RULES a -> x | b -> x)").to_text(Format::rec); }),
      "1:16: REC has no condition that binds a variable");
}

}  // namespace
}  // namespace setjit::test
