// A repeated variable whose comparison races a blocked position.
#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/environment.hpp"
#include "support/program.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

constexpr const char* racing_rules =
    "ite(t, x, y) -> x  ite(f, x, y) -> y  ite(z, x, x) -> x  id(x) -> x  loop -> loop "
    "grow(x) -> id(grow(s(x)))  zero(o) -> t  zero(s(x)) -> f  p(s(x)) -> x "
    "after(o, x) -> x  after(s(y), x) -> after(y, x) "
    "all(o) -> t  all(s(x)) -> ite(ite(loop, id(t), t), all(x), grow(o)) "
    "copy(x) -> ite(zero(x), o, s(copy(p(x)))) "
    "lt(x, o) -> f  lt(o, s(y)) -> t  lt(s(x), s(y)) -> lt(x, y) "
    "most(o) -> o  most(s(x)) -> ite(lt(s(o), most(x)), most(x), id(s(s(o)))) "
    "inside(o) -> t  inside(s(x)) -> ite(inside(x), id(t), loop) ";

std::string times(int count) { return "s^" + std::to_string(count) + "(o)"; }

std::vector<std::pair<std::string, std::string>> racing_terms(int size) {
  const std::string n = times(size);
  const std::string slow = times(100 * size);
  return {{"ite(id(t), a, loop)", "a"},
          {"ite(loop, id(a), a)", "a"},
          {"ite(grow(o), id(a), id(id(a)))", "a"},
          {"ite(after(" + slow + ", f), grow(o), id(b))", "b"},
          {"ite(grow(o), after(" + slow + ", a), id(a))", "a"},
          {"ite(ite(loop, id(t), t), a, loop)", "a"},
          {"ite(loop, ite(id(t), a, loop), ite(loop, a, id(a)))", "a"},
          {"ite(ite(ite(loop, id(f), f), loop, id(t)), a, grow(o))", "a"},
          {"ite(all(" + times(5) + "), a, loop)", "a"},
          {"zero(copy(" + n + "))", "f"},
          {"most(" + n + ")", "s(s(o))"},
          {"inside(" + n + ")", "t"}};
}

TEST(Races, EndIfEitherSideDoes) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy}) {
    for (const jit::Tuning& tuning :
         {jit::Tuning{}, jit::Tuning::for_level(0), jit::Tuning{.stress_collector = true}}) {
      Engine engine = detail::Access::load(unsorted(racing_rules), {.strategy = strategy}, tuning);
      engine.set_limits({.max_steps = 30'000'000});
      const int size = tuning.stress_collector ? 10 : slowed ? 100 : 5000;
      for (const auto& [term, result] : racing_terms(size))
        EXPECT_EQ(rewritten(engine, term), result) << term;
      engine.set_limits({.max_steps = tuning.stress_collector ? 500U : 100'000U});
      EXPECT_EQ(stop_reason(engine, "ite(grow(o), loop, a)"), StopReason::steps);
    }
  }
}

TEST(Races, EndWherePatternsMatchThunks) {
  Engine engine =
      Engine::load(unsorted(std::string(racing_rules) + "ite(no(z), x, y) -> ite(z, y, x)"
                                                        " no(no(x)) -> no(no(x))"));
  engine.set_limits({.max_steps = 100'000'000});
  EXPECT_EQ(rewritten(engine, "ite(id(id(t)), a, loop)"), "a");
  EXPECT_EQ(rewritten(engine, "ite(loop, id(a), a)"), "a");
}

TEST(Races, EndInATrace) {
  const TempDir folder;
  const std::string file =
      folder.write("race.trs", std::string("(VAR x y z) (RULES ") + racing_rules + ')');
  for (const auto& [term, result] : racing_terms(1)) {
    if (term.find("grow") != std::string::npos) continue;  // Each line would be longer.
    const Outcome outcome = run_setjit({"trace", file, term, "--max-steps", "100000"});
    EXPECT_THAT(outcome.out, testing::EndsWith('\t' + result + '\n')) << term << outcome.err;
  }
}

}  // namespace
}  // namespace setjit::test
