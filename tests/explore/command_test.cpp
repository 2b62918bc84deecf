// `setjit explore`, and the prompt's verbs for a process.

#include <csignal>
#include <filesystem>
#include <string>

#include <gmock/gmock.h>

#include "explore/samples.hpp"
#include "support/dialogue.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Explore : public testing::Test {
protected:
  std::string path(const char* name) const { return folder_.path() / name; }

  TempDir folder_;
  const std::string counter_ = folder_.write("counter.mcrl2", counter_process);
  const std::string endless_ = folder_.write("endless.mcrl2", endless_process);
};

TEST_F(Explore, WritesTheCountsTheStateSpaceAndTheStatistics) {
  const Outcome outcome = run_setjit({"explore", counter_, path("c.aut"), "--stats", path("s")});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, "states: 4\ntransitions: 4\ndeadlocks: 1\n");
  const std::string aut = read_file(path("c.aut"));
  EXPECT_THAT(aut, ContainsRegex("^des \\(0,4,4\\) *\n\\(0,\"up\\(0\\)\",1\\)\n"));
  EXPECT_THAT(aut, testing::EndsWith("(2,\"up(2)\",3)\n(2,\"reset\",0)\n"));
  EXPECT_THAT(
      read_file(path("s")),
      ContainsRegex(R"("load_seconds": 0?[0-9]\..*"explore_seconds": 0?[0-9]\..*)"
                    R"("states": 4, "transitions": 4, "deadlocks": 1.*peak_resident_bytes)"));
  EXPECT_EQ(run_script(R"("$0" explore "$1" - | cat)", {counter_}).out, aut);
}

TEST_F(Explore, PrintsATraceWithWhatChanges) {
  const Outcome outcome = run_setjit({"explore", counter_, "--deadlock"});
  EXPECT_EQ(outcome.status, 4) << outcome;
  EXPECT_THAT(outcome.out, testing::EndsWith("a deadlock is reached in 3 steps:\n"
                                             "0\tinit\tn = 0, tag = true\n1\tup(0)\tn = 1\n"
                                             "2\tup(1)\tn = 2\n3\tup(2)\tn = 3\n"));
  EXPECT_THAT(run_setjit({"explore", dining_file(), "--action", "put_back, take_right"}).out,
              HasSubstr("the action take_right(0) is reached in 2 steps"));
  EXPECT_THAT(run_setjit({"explore", counter_, "--action", "rset"}).err,
              HasSubstr("declares no action 'rset'; did you mean 'reset'?"));
}

TEST_F(Explore, MaxStatesLeavesAValidPart) {
  const Outcome outcome = run_setjit({"explore", endless_, path("e.aut"), "--max-states", "4"});
  EXPECT_EQ(outcome.status, 3) << outcome;
  EXPECT_THAT(read_file(path("e.aut")),
              ContainsRegex("^des \\(0,3,4\\) *\n(\\([0-3],\"a\",[0-3]\\)\n){3}$"));
}

TEST_F(Explore, ALimitLeavesTheCountsAndTheOldFile) {
  const std::string old = folder_.write("out/e.aut", "old");
  const Outcome outcome = run_setjit({"explore", endless_, old, "--max-memory", "4M"});
  EXPECT_EQ(outcome.status, 3) << outcome;
  EXPECT_THAT(outcome.out, ContainsRegex("^states: [0-9]{3,}\n"));
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("memory limit"), HasSubstr("is not written")));
  EXPECT_EQ(read_file(old), "old");
  EXPECT_THAT(files_in(folder_.path() / "out", ".part"), testing::IsEmpty());
}

TEST_F(Explore, LeavesNoDraftWhenItIsTerminated) {
  const std::string file = folder_.write("out/e.aut", "old");
  const Outcome outcome = run_script(R"(
      "$0" explore "$1" "$2" --timeout 60 &
      until [ -e "$2.$!.part" ]; do sleep 0.02; done
      kill -TERM $!
      wait $!)",
                                     {endless_, file});
  EXPECT_EQ(outcome.status, 128 + SIGTERM) << outcome;
  EXPECT_EQ(read_file(file), "old");
  EXPECT_THAT(files_in(folder_.path() / "out", ".part"), testing::IsEmpty());
}

TEST_F(Explore, ShowsItsProgressAndStopsAtCtrlC) {
  Dialogue dialogue(Dialogue::Channel::terminal, {"explore", endless_, path("e.aut"), "-j2"},
                    {"TERM=xterm"});
  dialogue.await("states/s, level ");
  dialogue.interrupt();
  dialogue.await("transitions: ");
  EXPECT_EQ(dialogue.finish(), 130);
  EXPECT_FALSE(std::filesystem::exists(path("e.aut")));
}

TEST_F(Explore, RefusesToWriteOverAModelAndReportsAFullDisk) {
  EXPECT_EQ(run_setjit({"explore", counter_, endless_}).status, 2);
  EXPECT_EQ(run_setjit({"explore", counter_, "--stats", counter_}).status, 2);
  EXPECT_EQ(read_file(counter_), counter_process);
  EXPECT_THAT(run_setjit({"explore", counter_, "/dev/full"}).err, HasSubstr("cannot write"));
}

TEST_F(Explore, DrawsTheParametersThatVary) {
  EXPECT_EQ(run_setjit({"explore", counter_, path("c.dot")}).status, 0);
  EXPECT_THAT(read_file(path("c.dot")),
              AllOf(HasSubstr(R"(3 [label="n = 3\l", color=)"), Not(HasSubstr("tag")),
                    HasSubstr(R"(2 -> 0 [label=" reset "])")));
  EXPECT_EQ(run_setjit({"explore", dining_file(), path("d.svg")}).status, 0);
  EXPECT_THAT(read_file(path("d.svg")), HasSubstr(">seats = [waiting, waiting, waiting]<"));
  EXPECT_THAT(run_setjit({"explore", endless_, path("e.dot")}).err,
              HasSubstr("stopped after 500 states"));
}

TEST_F(Explore, EachTransitionCountsAsAStepOnAnyNumberOfThreads) {
  const std::string without_calls =
      folder_.write("swap.mcrl2",
                    "act a; b; proc P(l, m: List(Bool)) = a . P(true |> l, m) + b . P(m, l);"
                    "init P([], []);");
  const std::string with_calls = folder_.write(
      "sums.mcrl2",
      "map sum_to: Nat -> Nat; var n: Nat;"
      "eqn sum_to(n) = if(n == 0, 0, n + sum_to(Int2Nat(n - 1)));"
      "act a: Nat; b; proc P(x, y: Nat) = a(sum_to(x mod 90)) . P(x + 1, y) + b . P(x, y + 1);"
      "init P(0, 0);");
  const int steps = slowed ? 3000 : 100'000;
  for (const std::string& model : {endless_, without_calls, with_calls}) {
    const auto explore = [&](const char* jobs) {
      return run_setjit({"explore", model, "--max-steps", std::to_string(steps), "--jobs", jobs});
    };
    const Outcome alone = explore("1");
    EXPECT_EQ(alone.status, 3) << alone;
    const int transitions = std::stoi(alone.out.substr(alone.out.find("transitions: ") + 13));
    EXPECT_THAT(transitions, AllOf(testing::Gt(10), testing::Le(steps))) << model;
    for (const char* jobs : {"2", "5"}) EXPECT_EQ(explore(jobs).out, alone.out) << model;
  }
}

TEST_F(Explore, WarnsWhereLps2ltsMayFindAnotherStateSpace) {
  const auto warnings = [&](const std::string& equations, const std::string& action) {
    const Outcome outcome = run_setjit(
        {"explore", folder_.write("w.mcrl2", "map f, unused: Nat -> Nat; var n: Nat; eqn " +
                                                 equations + "act a, ctau; proc P(k: Nat) = " +
                                                 action + " . P(f(k) mod 3); init P(0);")});
    EXPECT_EQ(outcome.status, 0) << outcome;
    return outcome.err;
  };
  for (const char* equations : {"f(0) = 1; f(n) = 2;", "n < 2 -> f(n) = 1; n > 0 -> f(n) = 2;",
                                "f(n) = unused(n); unused(n) = n; unused(1) = 0;"}) {
    EXPECT_THAT(warnings(equations, "a"), HasSubstr("by rule order")) << equations;
  }
  for (const char* equations : {"f(0) = 1; f(n) = n + 1;", "n < 2 -> f(n) = 1; n >= 2 -> f(n) = 2;",
                                "f(n) = n; unused(0) = 1; unused(n) = 2;"}) {
    EXPECT_EQ(warnings(equations, "a"), "") << equations;
  }
  EXPECT_THAT(warnings("f(n) = n;", "ctau"), HasSubstr("lps2lts gives it priority"));
}

TEST_F(Explore, ThePromptListsTransitionsTakesOneAndGoesBack) {
  const Outcome outcome =
      run_setjit({"repl", counter_}, ":transitions\n:take 1\n:take 1\n:back 2\n:take 2\n:back\n");
  EXPECT_EQ(outcome.out,
            "1\tup(0)\tn = 1\n"
            "state: n = 1, tag = true\n1\tup(1)\tn = 2\n"
            "state: n = 2, tag = true\n1\tup(2)\tn = 3\n2\treset\tn = 0\n"
            "state: n = 0, tag = true\n1\tup(0)\tn = 1\n");
  EXPECT_THAT(outcome.err, HasSubstr("this is the initial state"));
}

TEST_F(Explore, ARuleAddedAtThePromptHoldsForTheProcess) {
  const std::string model =
      folder_.write("open.mcrl2", "map ok: Bool; act a; proc P = ok -> a . P; init P;");
  const Outcome outcome =
      run_setjit({"repl", model}, ":transitions\n:rule ok = true\n:transitions\n");
  EXPECT_THAT(outcome.err, HasSubstr("neither true nor false"));
  EXPECT_THAT(outcome.out, testing::EndsWith("1\ta\n"));
}

}  // namespace
}  // namespace setjit::test
