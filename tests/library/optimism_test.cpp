// Optimistic evaluation as a user meets it: in the steps, in the memory, and at the limits.
#include <set>
#include <string>

#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/unsorted.hpp"

namespace setjit::test {
namespace {

struct Job {
  Trs trs;
  std::string term;
  std::string result;

  Statistics run(const Options& options = {}, const Limits& limits = {}) const {
    Engine engine = Engine::load(trs, options);
    engine.set_limits(limits);
    EXPECT_TRUE(engine.normalize(engine.parse(term)) == engine.normalize(engine.parse(result)))
        << term;
    return engine.statistics();
  }
  std::uint64_t needed_steps() const { return run({.optimisation = 0}).steps; }
};

Trs mcrl2_rules(const std::string& text) { return Trs::from_text(text, {.format = Format::mcrl2}); }

constexpr const char* fibonacci_equations = R"(
    map fib: Nat -> Nat;  var k: Nat;
    eqn fib(k) = if(k < 2, k, fib(Int2Nat(k - 1)) + fib(Int2Nat(k - 2)));)";

/// No pattern shows that the elements are needed, and nothing reads them before the end.
Job rows_through_head_and_tail() {
  return {mcrl2_rules(R"(
      map bump: List(Nat) -> List(Nat);  rows: Nat # List(Nat) -> List(Nat);  zeros: Nat -> List(Nat);
      var l: List(Nat);  n: Nat;
      eqn bump(l) = if(l == [], [], (head(l) + 1) |> bump(tail(l)));
          rows(n, l) = if(n == 0, l, rows(Int2Nat(n - 1), bump(l)));
          zeros(n) = if(n == 0, [], 0 |> zeros(Int2Nat(n - 1)));)"),
          "rhead(rows(600, zeros(900)))", "600"};
}

Job unneeded_elements() {
  return {mcrl2_rules(std::string(fibonacci_equations) + R"(
      map f: Nat # List(Nat) -> Nat;  var k: Nat;  l: List(Nat);
      eqn f(k, l) = if(k == 0, #l, f(Int2Nat(k - 1), fib(k mod 19) |> l));)"),
          "f(100000, [])", "100000"};
}

/// Each round reads the log of the round before, so all looks wanted until the loop drops it.
Job unneeded_log() {
  return {mcrl2_rules(std::string(fibonacci_equations) + R"(
      map f: Nat # Nat -> Nat;  var k, log: Nat;
      eqn f(k, log) = if(k == 0, 7, if(k > 1000000, log, f(Int2Nat(k - 1), log + fib(k mod 8))));)"),
          "f(30000, 0)", "7"};
}

const std::string toggling_rules =
    "fst(p(x, y)) -> x  snd(p(x, y)) -> y  not(t) -> f  not(f) -> t  "
    "xor(f, x) -> x  xor(t, x) -> not(x)  next(x) -> p(snd(x), xor(fst(x), snd(x)))  "
    "times(0, x) -> next(x)  times(s(y), x) -> times(y, times(y, x))  ";

/// 2^19 rounds of a cycle of three.
Job toggling(const std::string& more_rules) {
  return {unsorted(toggling_rules + more_rules), "times(s^19(0), p(f, t))", "p(t, f)"};
}

constexpr std::size_t flat_memory = 6U << 20U;

TEST(Optimism, RowsThatAreReadThroughHeadAndTailTakeFlatMemory) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy})
    EXPECT_LT(rows_through_head_and_tail().run({.strategy = strategy}).peak_bytes, flat_memory);
}

// The first attempt fails on the list's length, and a row's cells wait long for the next row.
TEST(Optimism, RowsThatAreLongerThanAnAttemptTakeFlatMemoryToo) {
  const Trs trs = mcrl2_rules(R"(
      map upto: Nat # Nat -> List(Nat);  sums: List(Nat) # Nat -> List(Nat);
          rows: Nat # List(Nat) -> List(Nat);
      var l: List(Nat);  n, k: Nat;
      eqn upto(k, n) = if(k > n, [], k |> upto(k + 1, n));
          sums([], k) = [];
          sums(n |> l, k) = k |> sums(l, max(k, n));
          rows(n, l) = if(n == 0, l, rows(Int2Nat(n - 1), sums(l, head(l))));)");
  for (const int width : {3000, 10000, 30000}) {
    const std::string list = "upto(1, #upto(1, " + std::to_string(width) + "))";
    const Job job{trs, "rhead(rows(200, " + list + "))", std::to_string(width - 200)};
    EXPECT_LT(job.run().peak_bytes, 4 * flat_memory) << width;
  }
}

TEST(Optimism, NoOtherRuleCostsAnAccumulatorItsFlatMemory) {
  for (const char* far :
       {"", "eq(x, x) -> t", "g(h(x)) -> a  h(x) -> b  h(a) -> h(a)",
        "g(h(x)) -> a  h(x) -> b  fst(h(x)) -> a", "ite(t, x, y) -> x  ite(z, x, x) -> x"}) {
    const bool is_reached = std::string(far).find("fst") != std::string::npos;
    EXPECT_EQ(toggling(far).run().peak_bytes < flat_memory, !is_reached) << far;
  }
}

TEST(Optimism, CoversOrthogonalRulesWithCallsInTheirPatterns) {
  const Job parity{
      unsorted(
          "ap(I, x) -> x  ap(ap(K, x), y) -> x  ap(ap(ap(S, x), y), z) -> ap(ap(x, z), ap(y, z))"
          "  ap(not, t) -> f  ap(not, f) -> t  ap(ap(and, t), t) -> t  church(0) -> ap(K, I)  "
          "church(s(x)) -> ap(ap(S, ap(ap(S, ap(K, S)), K)), church(x))"),
      "ap(ap(ap(church(s^12(0)), church(s^3(0))), not), t)", "f"};
  EXPECT_LT(parity.run().peak_bytes, flat_memory);

  Engine engine = Engine::load(unsorted(
      "ap(I, x) -> x  ap(ap(K, x), y) -> x  ap(not, t) -> f  ap(ap(and, t), t) -> t  w -> w"));
  engine.set_limits({.max_steps = 1000});
  EXPECT_EQ(engine.normalize(engine.parse("ap(ap(ap(I, K), t), w)")), engine.parse("t"));
  EXPECT_EQ(engine.normalize(engine.parse("ap(I, ap(ap(K, ap(ap(K, t), w)), w))")),
            engine.parse("t"));
}

TEST(Optimism, UnneededWorkIsAtMostAsMuchAgainAsTheNeeded) {
  const Job prefixes{mcrl2_rules(R"(
      map from: Nat -> List(Nat);  take: Nat # List(Nat) -> Nat;  many: Nat # Nat -> Nat;
      var n, k: Nat;  l: List(Nat);
      eqn from(n) = n |> from(n + 1);
          take(n, l) = if(n == 0, head(l), take(Int2Nat(n - 1), tail(l)));
          many(n, k) = if(n == 0, k, many(Int2Nat(n - 1), k + take(3, from(0))));)"),
                     "many(40000, 0)", "120000"};
  const Job pruned_search{
      unsorted("or(t, x) -> id(t)  or(f, x) -> id(x)  id(x) -> x  not(t) -> f  not(f) -> t  "
               "wins(0, x) -> x  wins(s(y), x) -> or(not(wins(y, x)), not(wins(y, not(x))))"),
      "wins(s^30(0), t)", "f"};
  for (const Job& job : {unneeded_elements(), prefixes, pruned_search})
    EXPECT_LE(job.run().steps, 2 * job.needed_steps()) << job.term;
}

// Such a sum is one step of work, and so it is taken even before any attempt is made.
TEST(Optimism, SumsOfUnaryNumbersLeaveNoThunks) {
  const Job job{
      unsorted("add(x, 0) -> x  add(s(x), y) -> s(add(x, y))  add(x, s(y)) -> s(add(x, y))"
               "  sum(0) -> 0  sum(s(x)) -> add(sum(x), s(s(s(0))))"),
      "sum(s^5000(0))", "s^15000(0)"};
  EXPECT_LT(job.run().collections, 4U);
}

TEST(Optimism, ASmallJobTakesOnlyTheStepsThatItNeeds) {
  Job small = unneeded_elements();
  small.term = "f(100, [])";
  small.result = "100";
  EXPECT_LE(small.run().steps, small.needed_steps());
}

TEST(Optimism, TheStepsDoNotDependOnTheCode) {
  // Both sides of the race are long, so turns are abandoned.
  const Job racing{unsorted(toggling_rules + "ite(t, x, y) -> x  ite(z, x, x) -> x  w -> w"),
                   "ite(fst(times(s^15(0), p(f, t))), a, w)", "a"};
  for (const Job& job : {rows_through_head_and_tail(), unneeded_elements(), racing}) {
    const std::set steps{job.run().steps, job.run({.optimisation = 1}).steps,
                         job.run({.background_thread = false}).steps,
                         job.run({.compilation = Compilation::complete}).steps};
    EXPECT_EQ(steps.size(), 1U) << job.term;
  }
}

TEST(Optimism, UnderALimitTheStepsDoNotDependOnEarlierTerms) {
  const Job job = unneeded_elements();
  Engine engine = Engine::load(job.trs);
  engine.set_limits({.max_steps = 100'000'000});
  EXPECT_EQ(rewritten(engine, job.term), job.result);
  const std::uint64_t first = engine.statistics().steps;
  EXPECT_EQ(rewritten(engine, job.term), job.result);
  EXPECT_EQ(engine.statistics().steps, 2 * first);
}

TEST(Optimism, WorkDoneAheadDoesNotCostAnAnswerUnderALimitOnSteps) {
  for (const Job& job : {unneeded_elements(), unneeded_log()}) {
    const std::uint64_t needed = job.needed_steps();
    EXPECT_GT(job.run().steps, needed);
    EXPECT_LE(job.run({}, {.max_steps = needed}).steps, needed);

    Engine engine = Engine::load(job.trs);
    engine.set_limits({.max_steps = needed / 2});
    EXPECT_EQ(stop_reason(engine, job.term), StopReason::steps);
  }
}

TEST(Optimism, AProfileCountsEveryStep) {
  const Job job = unneeded_elements();
  Engine engine = Engine::load(job.trs, {.profile = true});
  engine.set_limits({.max_steps = job.needed_steps()});
  EXPECT_EQ(rewritten(engine, job.term), job.result);
  const Profile profile = engine.profile();
  std::uint64_t fired = profile.built_in_steps;
  for (const auto& rule : profile.rules) fired += rule.fired;
  EXPECT_EQ(fired, engine.statistics().steps);
}

// Each condition begins a list while another is open. The two look alike so far, and the collector
// merges equal nodes at its polls.
TEST(Optimism, ListsThatAreStillBeingBuiltStayApart) {
  const Trs trs = Trs::from_text(R"(
      vars x y
      list(0, y) -> nil
      list(s(x), 0) -> c(a, list(x, 0))
      list(s(x), s(y)) -> c(a, list(x, s(y))) if length(list(s^3(0), y)) = s^3(0)
      length(nil) -> 0
      length(c(x, y)) -> s(length(y)))");
  Engine engine = detail::Access::load(
      trs, {}, {.tiers = jit::Tuning::Tiers::inlined, .stress_collector = true});
  EXPECT_EQ(engine.normalize(engine.parse("length(list(s^5(0), s^8(0)))")), engine.parse("s^5(0)"));
}

TEST(Optimism, WorkDoneAheadDoesNotCostAPreparedCallItsAnswer) {
  const Job job = unneeded_log();
  Engine engine = Engine::load(job.trs);
  const Term rounds = engine.normalize(engine.parse("30000"));
  engine.set_limits({.max_steps = job.needed_steps()});
  EXPECT_EQ(engine.prepare("f(n, 0)", {"n"})({rounds}).to_string(), "7");
}

TEST(Optimism, WorkDoneAheadDoesNotCostAnAnswerUnderALimitOnMemory) {
  // Each list that is made ahead is kept, where its thunk would take two words.
  const Job job{mcrl2_rules(R"(
      sort Log = struct empty | entry(lines: List(Nat), rest: Log);
      map upto: Nat # Nat -> List(Nat);  grow: Log # Nat -> Log;  f: Nat # Log -> Nat;
      var k, n: Nat;  log: Log;
      eqn upto(k, n) = if(k >= n, [], k |> upto(k + 1, n));
          grow(log, k) = if(#lines(log) > 0, entry(upto(100 * k, 100 * k + 60), log), log);
          f(k, log) = if(k == 0, 7, if(k > 1000000, #lines(log), f(Int2Nat(k - 1), grow(log, k))));)"),
                "f(20000, entry([1], empty))", "7"};
  constexpr std::size_t limit = 12U << 20U;
  EXPECT_GT(job.run().peak_bytes, limit);
  job.run({}, {.max_memory = limit});
}

TEST(Optimism, LoopsThatAreNotNeededTakeNoMoreMemoryThanTheirThunks) {
  const Job job{mcrl2_rules(R"(
      map f: Nat # List(Nat) -> List(Nat);  grow: Nat -> Nat;
      var k: Nat;  l: List(Nat);
      eqn grow(k) = grow(k * k + 2);
          f(k, l) = if(k == 0, l, f(Int2Nat(k - 1), grow(k) |> l));)"),
                "#f(300000, [])", "300000"};
  const Statistics needed = job.run({.optimisation = 0});
  const Statistics ahead = job.run();
  EXPECT_LE(ahead.steps, 2 * needed.steps);
  EXPECT_LE(ahead.peak_bytes, needed.peak_bytes);
}

TEST(Optimism, AnAttemptEndsEvenIfItsConditionsRecurWithoutAStep) {
  const Job job{Trs::from_text(R"(
      vars x y n
      spin(x) -> a if spin(x) = b
      fill(0, y) -> c(spin(y), y)
      fill(s(n), y) -> fill(n, fill(n, y))
      last(c(x, y)) -> last(y)
      last(e) -> done)"),
                "last(fill(s^16(0), e))", "done"};
  EXPECT_LT(job.run().peak_bytes, 4 * flat_memory);
}

}  // namespace
}  // namespace setjit::test
