#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

TEST(PreparedTerms, AgreeWithRewritingTheInstance) {
  Engine engine = peano_engine();
  const Prepared prepared = engine.prepare("add(mul(Y, X), pred(add(X, N)))", {"X", "Y", "Unused"});
  for (const char* x : {"z", "s(s(z))", "pred(s(z))", "pred(z)", "M"}) {
    for (const char* y : {"z", "s(s(s(z)))", "fact(s(s(z)))", "N"}) {
      const std::vector arguments{engine.parse(x), engine.parse(y), engine.parse("true")};
      EXPECT_EQ(prepared(arguments).to_string(),
                rewritten(engine,
                          std::string("add(mul(") + y + ", " + x + "), pred(add(" + x + ", N)))"));
    }
  }
}

TEST(PreparedTerms, MayBeClosedOrJustAParameter) {
  Engine engine = peano_engine();
  EXPECT_EQ(engine.prepare("even(z)", {})(), engine.parse("true"));
  EXPECT_EQ(engine.prepare("X", {"X"})({engine.parse("pred(s(z))")}), engine.parse("z"));
}

TEST(PreparedTerms, LeaveAnUnneededArgumentAloneAndObeyTheLimits) {
  Engine engine = troubles_engine();
  engine.set_limits({.max_steps = 1000});
  const Term endless = engine.parse("spin(z)");
  EXPECT_EQ(engine.prepare("empty(one(X))", {"X"})({endless}), engine.parse("s(z)"));
  const Prepared needy = engine.prepare("empty(X)", {"X"});
  EXPECT_THROW(needy({endless}), Stopped);
  const Term zero = engine.parse("z");
  for (int i = 0; i < 5000; ++i) ASSERT_EQ(needy({zero}), zero);
}

TEST(PreparedTerms, RefuseArgumentsThatDoNotFit) {
  Engine engine = peano_engine();
  const Prepared sum = engine.prepare("add(M, N)", {"M", "N"});
  const Term zero = engine.parse("z");
  EXPECT_THROW(sum({zero}), Error);
  EXPECT_THROW(sum({zero, zero, zero}), Error);
  EXPECT_THROW(sum({zero, Term()}), Error);
  EXPECT_THROW(sum({engine.parse("true"), zero}), Error);
  EXPECT_THROW(engine.prepare("add(M, M)", {"M", "M"}), Error);
  EXPECT_THROW(engine.prepare("add(M", {"M"}), InputError);
  EXPECT_EQ(sum({zero, zero}), zero);
}

TEST(PreparedTerms, KeepTheirEngineAlive) {
  std::optional<Engine> engine = peano_engine();
  const Prepared sum = engine->prepare("add(M, N)", {"M", "N"});
  const Term one = engine->parse("s(z)");
  engine.reset();
  EXPECT_EQ(sum({one, one}).to_string(), "s(s(z))");
}

TEST(PreparedTerms, MemoryStaysFlatOverEverNewArguments) {
  const std::size_t calls = test_all() ? 100'000'000 : slowed ? 100'000 : 3'000'000;
  Engine engine = troubles_engine();
  const Prepared decrement = engine.prepare("dec(N)", {"N"});
  Term counter = engine.parse(tower("one", 40));
  std::size_t early = 0;
  for (std::size_t call = 0; call < calls; ++call) {
    if (call == calls / 5) early = process_memory().resident;
    counter = decrement({counter});
  }
  if (!slowed) EXPECT_LT(process_memory().resident, early + (16U << 20U));
  for (std::size_t bit = 0; bit < 40; ++bit, counter = counter[0]) {
    ASSERT_EQ(counter.name(), (calls >> bit & 1U) != 0 ? "zero" : "one") << bit;
  }
}

TEST(PreparedTerms, TheExplorerFindsThePhilosophersDeadlock) {
  const Outcome outcome =
      run_command({SETJIT_EXPLORER, source_path("docs/examples/philosophers.rec")});
  EXPECT_EQ(outcome.out,
            "deadlock: table(waiting, waiting, waiting, waiting, waiting)\n"
            "  after takeleft(a) takeleft(b) takeleft(c) takeleft(d) takeleft(e)\n"
            "82 states, 265 transitions\n")
      << outcome;
}

}  // namespace
}  // namespace setjit::test
