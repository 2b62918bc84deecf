// The worked examples of Bouwman and Erkens, "Term Rewriting Based on Set Automaton Matching".

#include <deque>
#include <utility>

#include <gmock/gmock.h>

#include "library/matcher_parts.hpp"
#include "paper/study.hpp"

namespace setjit::test {
namespace {

using automaton::MatchAutomaton;
using automaton::State;
using testing::ElementsAre;
using testing::IsEmpty;
using From = Selection::From;

constexpr const char* plus_term = "plus(plus(plus(0, s(0)), s(0)), s(0))";

/// `R1@root; s0@1.2.1 s2@1`
std::string hypertransition(MatchAutomaton& built, std::size_t state, const char* symbol) {
  const auto& transition = built.transition(State{state}, built.signature().named(symbol).front());
  std::string text;
  for (const auto& output : transition.outputs) {
    text += 'R' + std::to_string(output.rule.index() + 1) + '@' +
            built.positions().name(output.position) + ';';
  }
  for (const auto& target : transition.targets) {
    text +=
        " s" + std::to_string(target.state.index()) + '@' + built.positions().name(target.shift);
  }
  return text;
}

TEST(PaperExamples, TheAutomatonOfFigureOneHasFourStates) {
  Engine engine = Engine::load(Trs::from_text(plus_rules));
  const Matcher matcher(engine);
  MatchAutomaton& built = detail::Access::parts(matcher).automaton;
  ASSERT_TRUE(built.explore(100));
  ASSERT_EQ(built.size(), 4U);

  std::vector<std::string> labels;
  labels.reserve(built.size());
  for (std::size_t i = 0; i < 4; ++i) {
    labels.push_back(built.positions().name(built[State{i}].label));
  }
  EXPECT_THAT(labels, ElementsAre("root", "2", "1", "1.2"));
  EXPECT_EQ(hypertransition(built, 0, "0"), "");
  EXPECT_EQ(hypertransition(built, 0, "s"), " s0@1");
  EXPECT_EQ(hypertransition(built, 0, "plus"), " s1@root");
  EXPECT_EQ(hypertransition(built, 1, "s"), " s2@root s0@2.1");
  EXPECT_EQ(hypertransition(built, 2, "plus"), " s3@root");
  EXPECT_EQ(hypertransition(built, 3, "s"), "R1@root; s2@1 s0@1.2.1");
}

TEST(PaperExamples, TenInspectionsFindBothMatches) {
  Engine engine = Engine::load(Trs::from_text(plus_rules));
  for (const MatchOptions& options : all_match_options) {
    Matcher matcher(engine, options);
    EXPECT_THAT(matcher.matches(engine.parse(plus_term)), ElementsAre(Match{{}, 1}, Match{{1}, 1}));
    const auto [interpreted, native] = detail::Access::parts(matcher).inspections;
    EXPECT_EQ(interpreted, options.native ? 0U : 10U);
    EXPECT_EQ(native, options.native ? 10U : 0U);
  }
}

/// Grows the bud that reads a position.
Selection bud_at(const Choices& choices, const Position& reads) {
  const auto bud = std::ranges::find(choices.buds, reads, &Choices::Bud::reads);
  return {From::buds, static_cast<std::size_t>(bud - choices.buds.begin())};
}

Selection any_choice(const Choices& choices) {
  if (!choices.buds.empty()) return {From::buds};
  if (!choices.ambiguous.empty()) return {From::ambiguous};
  return {choices.redexes.empty() ? From::enabled : From::redexes};
}

TEST(PaperExamples, TheConfigurationsAreThoseOfTheTable) {
  Engine engine = Engine::load(Trs::from_text(plus_rules));
  Matcher matcher(engine);
  detail::Access::parts(matcher).automaton.explore(100);
  std::deque<Choices::Bud> table{
      {0, {}, {}},           {1, {}, {2}},        {2, {}, {1}},
      {0, {2, 1}, {2, 1}},   {3, {}, {1, 2}},     {0, {1, 2, 1}, {1, 2, 1}},
      {2, {1}, {1, 1}},      {3, {1}, {1, 1, 2}}, {0, {1, 1, 2, 1}, {1, 1, 2, 1}},
      {2, {1, 1}, {1, 1, 1}}};
  std::vector<std::size_t> redexes;
  matcher.normalize(engine.parse(plus_term), [&](const Choices& choices) {
    redexes.push_back(choices.redexes.size());
    if (table.empty()) return any_choice(choices);
    const Selection selection = bud_at(choices, table.front().reads);
    EXPECT_EQ(choices.buds.at(selection.index).state, table.front().state);
    EXPECT_EQ(choices.buds.at(selection.index).position, table.front().position);
    table.pop_front();
    return selection;
  });
  redexes.resize(11);
  EXPECT_THAT(redexes, ElementsAre(0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2));
}

TEST(PaperExamples, APruneDoesNotReadIfAgain) {
  Engine engine = Engine::load(Trs::from_text(if_rules));
  std::vector<Position> read;
  std::vector<Match> applied;
  const Term result = Matcher(engine).normalize(engine.parse("ite(not(not(true)), false, true)"),
                                                [&](const Choices& choices) -> Selection {
                                                  if (choices.redexes.empty()) {
                                                    read.push_back(choices.buds.front().reads);
                                                    return {From::buds};
                                                  }
                                                  applied.push_back(choices.redexes.front());
                                                  return {From::redexes};
                                                });
  EXPECT_EQ(result.to_string(), "false");
  EXPECT_THAT(applied, ElementsAre(Match{{1}, 5}, Match{{}, 1}));
  // ite, not, not; true in their place; and false in the place of ite.
  EXPECT_THAT(read, ElementsAre(Position{}, Position{1}, Position{1, 1}, Position{1}, Position{}));
}

TEST(PaperExamples, NativeCodeDoesNotReadIfAgain) {
  // Optimising would prove these rules convergent, and take no step one at a time.
  Engine engine = Engine::load(Trs::from_text(if_rules), {.optimisation = 0});
  const std::string ir = detail::Access::ir(engine, false);
  const auto states_of = [&](const std::string& function) {
    const std::size_t start = ir.find("\ns0:", ir.find(" @" + function + '.'));
    return ir.substr(start, ir.find("\n}", start) - start);
  };

  // State s0 comes after `ite`. Where the call is wanted whole, its condition is forced by then,
  // and the state reads only that.
  EXPECT_EQ(states_of("rewrite.ite").find("load i32"), std::string::npos);

  // Where it goes step by step, the state calls out for a thunk in the condition, and then branches
  // back to itself. Nothing in it leads to the start of the code for `ite`.
  const std::string states = states_of("step.ite");
  const std::size_t call = states.find("@advance.");
  ASSERT_NE(call, std::string::npos);
  EXPECT_NE(states.find("label %s0", call), std::string::npos);
  EXPECT_EQ(states.find(".ite."), std::string::npos);
  EXPECT_EQ(states.find("label %start"), std::string::npos);

  EXPECT_EQ(engine.normalize(engine.parse("ite(not(not(true)), false, true)")).to_string(),
            "false");
  EXPECT_EQ(engine.statistics().steps, 2U);
}

TEST(PaperExamples, AStepMakesNonLinearMatchesAmbiguousAgain) {
  Engine engine = Engine::load(Trs::from_text(R"(
    (VAR x y) (RULES f(x, x, y) -> y  f(x, y, y) -> x  f(x, y, x) -> x  h(a) -> a))"));
  const Match r1{{}, 1};
  const Match r2{{}, 2};
  const Match r3{{}, 3};
  std::vector<Choices> explored;
  const Term result =
      Matcher(engine).normalize(engine.parse("f(a, h(a), h(a))"), [&](const Choices& choices) {
        explored.push_back(choices);
        return any_choice(choices);
      });
  EXPECT_EQ(result.to_string(), "a");

  // Six symbols, three checks, one step.
  ASSERT_GT(explored.size(), 10U);
  EXPECT_THAT(explored[6].redexes, ElementsAre(Match{{2}, 4}, Match{{3}, 4}));
  EXPECT_THAT(explored[6].ambiguous, ElementsAre(r1, r2, r3));
  EXPECT_THAT(explored[9].ambiguous, IsEmpty());
  EXPECT_THAT(explored[9].disabled, ElementsAre(r1, r3));
  EXPECT_THAT(explored[9].enabled, ElementsAre(r2));
  EXPECT_EQ(explored[10].term.to_string(), "f(a, a, h(a))");
  EXPECT_THAT(explored[10].ambiguous, ElementsAre(r1, r2));
  EXPECT_THAT(explored[10].disabled, ElementsAre(r3));
  EXPECT_THAT(explored[10].enabled, IsEmpty());
}

}  // namespace
}  // namespace setjit::test
