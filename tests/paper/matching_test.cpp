#include <gmock/gmock.h>

#include "library/matcher_parts.hpp"
#include "paper/study.hpp"
#include "support/naive_rewriter.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

std::size_t tree_size(const Expr& term) {
  std::size_t size = 0;
  term.visit([&](const Expr&) { ++size; });
  return size;
}

TEST(Matching, AgreesWithTheDefinitionAndReadsEachSymbolOnce) {
  for_random_samples(1, [](const Sample& sample, const Trs& trs) {
    Engine engine = Engine::load(trs);
    std::vector<Expr> terms = sample.terms;
    for (const SampleRule& rule : sample.rules) terms.insert(terms.end(), {rule.lhs, rule.rhs});
    for (const MatchOptions& options : all_match_options) {
      Matcher matcher(engine, options);
      for (const Expr& written : terms) {
        const Term term = engine.parse(sample.text(written));
        const std::uint64_t before = matcher.inspections();
        EXPECT_EQ(matcher.matches(term), matches_by_definition(engine, term)) << term;
        EXPECT_EQ(matcher.inspections() - before, tree_size(written)) << term;
      }
    }
  });
}

// Each symbol has a rule that reading it announces, so a position read twice or never would show.
TEST(Matching, ReadsEveryPosition) {
  Engine engine = Engine::load(Trs::from_text(
      "(VAR x y z) (RULES a -> a  g(x) -> a  f(x, y) -> a  f(f(x, g(y)), g(g(z))) -> a)"));
  const Term term = engine.parse("f(f(f(a, g(a)), g(g(a))), g(g(f(a, a))))");
  for (const MatchOptions& options : all_match_options) {
    Matcher matcher(engine, options);
    std::vector<Position> announced;
    for (const Match& match : matcher.matches(term)) {
      if (match.rule != 4) announced.push_back(match.position);
    }
    EXPECT_EQ(announced.size(), 14U);
    EXPECT_EQ(std::ranges::adjacent_find(announced), announced.end());
    const auto [interpreted, native] = detail::Access::parts(matcher).inspections;
    EXPECT_EQ(options.native ? native : interpreted, 14U);
    EXPECT_EQ(matcher.inspections(), 14U);
  }
}

TEST(Matching, EdgesPastTheFirstAreCompiledOnceTheyAreInUse) {
  std::string rules = "(RULES ";
  for (int i = 0; i < 300; ++i) rules += 'f' + std::to_string(i) + "(a) -> a ";
  Engine engine = Engine::load(Trs::from_text(rules + "pair(f299(a), b) -> a)"));
  const Term small = engine.parse("pair(pair(f299(a), b), f298(f299(a)))");
  const std::vector<Match> expected{{{1}, 301}, {{1, 1}, 300}, {{2, 1}, 300}};
  Matcher matcher(engine, {.native = true});
  const auto interpreted_in = [&](const Term& term, const std::vector<Match>& matches) {
    const std::uint64_t before = detail::Access::parts(matcher).inspections.interpreted;
    EXPECT_EQ(matcher.matches(term), matches);
    return detail::Access::parts(matcher).inspections.interpreted - before;
  };
  EXPECT_GT(interpreted_in(small, expected), 0U);

  // Enough misses that the code is replaced in the middle of the pass.
  Term tree = engine.parse("f299(b)");
  for (int depth = 0; depth < 18; ++depth) tree = engine.apply(engine.symbol("pair"), {tree, tree});
  const std::uint64_t before = matcher.inspections();
  EXPECT_GT(interpreted_in(tree, {}), 0U);
  EXPECT_EQ(matcher.inspections() - before, (3U << 18U) - 1);

  EXPECT_EQ(interpreted_in(tree, {}), 0U);
  EXPECT_EQ(interpreted_in(small, expected), 0U);
}

TEST(Matching, TakesTermsOfAnyDepth) {
  constexpr std::size_t depth = 140'000;  // Past two of the longest runs.
  Engine engine = Engine::load(Trs::from_file(peano_file()));
  Term term = engine.parse("pred(s(z))");
  const Symbol successor = engine.symbol("s");
  for (std::size_t i = 0; i < depth; ++i) term = engine.apply(successor, {term});
  for (const MatchOptions& options : all_match_options) {
    Matcher matcher(engine, options);
    EXPECT_TRUE(matcher.matches(term) == std::vector<Match>({{Position(depth, 1), 7}}));
    EXPECT_EQ(matcher.inspections(), depth + 3);
  }
}

TEST(Matching, ReadsNumeralsAndLeavesOutBuiltInRules) {
  Engine engine =
      Engine::load(Trs::from_text("map f: Nat -> Nat; var n: Nat; eqn f(0) = 1; "
                                  "f(99999999999999999999) = 2; n > 5 -> f(n) = 3;",
                                  {.format = Format::mcrl2}));
  for (const MatchOptions& options : all_match_options) {
    EXPECT_THAT(Matcher(engine, options)
                    .matches(engine.parse("if(true, f(0) + f(1), f(99999999999999999999))")),
                testing::ElementsAre(Match{{2, 1}, 1}, Match{{2, 1}, 3}, Match{{2, 2}, 3},
                                     Match{{3}, 2}, Match{{3}, 3}));
  }
}

TEST(Matching, StopsAtTheLimitsOnATermThatIsAstronomicAsATree) {
  Engine engine = Engine::load(Trs::from_file(troubles_file()));
  const Term tree = engine.normalize(engine.parse("tree(" + unary(60) + ')'));
  engine.set_limits({.timeout = std::chrono::milliseconds(20)});
  for (const MatchOptions& options : all_match_options) {
    Matcher matcher(engine, options);
    EXPECT_THROW(matcher.matches(tree), Stopped);
    EXPECT_THROW(matcher.matches(Term()), Error);
  }
}

// One term's states take about 1 MiB.
TEST(Matching, StatesOfEarlierTermsDoNotUseUpTheMemory) {
  std::string arguments = "(a";
  for (int i = 0; i < 400; ++i) arguments += ", a";
  std::vector<std::string> redexes;
  std::string rules = "(RULES ";
  for (int i = 0; i < 8; ++i) {
    rules += redexes.emplace_back('f' + std::to_string(i) + arguments + ')') + " -> a ";
  }
  Engine engine = Engine::load(Trs::from_text(rules + ')'), {.strategy = Strategy::sabre});
  engine.set_limits({.max_memory = std::size_t{4} << 20U});
  Matcher matcher(engine);
  for (std::size_t rule = 1; const std::string& redex : redexes) {
    const Term term = engine.parse(redex);
    EXPECT_THAT(matcher.matches(term), testing::ElementsAre(Match{{}, rule++}));
    EXPECT_EQ(engine.normalize(term), engine.parse("a"));
  }
  EXPECT_EQ(matcher.inspections(), 8 * 402);
}

Selection random_choice(Dice& dice, const Choices& choices) {
  const std::array sizes{choices.buds.size(), choices.redexes.size(), choices.ambiguous.size(),
                         choices.enabled.size()};
  for (;;) {
    const std::size_t list = dice.below(sizes.size());
    if (sizes[list] != 0) return {static_cast<Selection::From>(list), dice.below(sizes[list])};
  }
}

TEST(Selecting, AnyStrategyKeepsTheInvariantAndEndsInANormalForm) {
  std::size_t ended = 0;
  for_random_samples(1, [&](const Sample& sample, const Trs& trs) {
    Engine engine = Engine::load(trs);
    engine.set_limits({.max_steps = 25, .max_memory = std::size_t{16} << 20U});
    Dice dice(1);
    Matcher matcher(engine, all_match_options[sample.rules.size() % 4]);
    const auto select = [&](const Choices& choices) {
      if (choices.term.to_string().size() > 300) throw Stopped(StopReason::cancelled);
      if (choices.buds.empty() || dice.chance(10)) {
        const std::vector<Match> all = matches_by_definition(engine, choices.term);
        EXPECT_TRUE(std::ranges::includes(all, choices.redexes)) << choices.term;
        EXPECT_TRUE(std::ranges::includes(all, choices.enabled)) << choices.term;
      }
      return random_choice(dice, choices);
    };
    for (const Expr& term : sample.terms) {
      try {
        TermPool pool;
        const Term result = matcher.normalize(engine.parse(sample.text(term)), select);
        const auto redex =
            naive_redex(rules_in(engine), pool, detail::Access::to_pool(result, pool));
        EXPECT_FALSE(redex) << result;
        ++ended;
      } catch (const Stopped&) {
        continue;
      }
    }
  });
  EXPECT_GT(ended, 5U);
}

TEST(Selecting, AMistakeIsAnErrorAndTheEngineStaysUsable) {
  Engine engine = Engine::load(Trs::from_file(peano_file()));
  Matcher matcher(engine);
  const Term term = engine.parse("add(z, z)");
  EXPECT_THROW(matcher.normalize(term, {}), Error);
  EXPECT_THROW(matcher.normalize(term, [](const Choices&) { return Selection{.index = 1}; }),
               Error);
  const auto select = [&](const Choices& choices) -> Selection {
    EXPECT_EQ(engine.normalize(choices.term).to_string(), "z");
    return {choices.buds.empty() ? Selection::From::redexes : Selection::From::buds};
  };
  EXPECT_EQ(matcher.normalize(term, select).to_string(), "z");
}

}  // namespace
}  // namespace setjit::test
