// The program under the limits that a shell or a batch system sets.
#include <string>

#include <gmock/gmock.h>

#include "library/engines.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;

class SystemLimits : public testing::Test {
protected:
  void SetUp() override {
    if (slowed) GTEST_SKIP() << "a sanitizer reserves terabytes of addresses";
  }

  /// `$1` is troubles.rec, and `$2` a model with numbers.
  Outcome run_under(const std::string& limit, const std::string& script) {
    return run_script("ulimit -c 0 " + limit + " && " + script,
                      {troubles_file(), folder_.write("numbers.mcrl2", "map n: Nat;\n")});
  }

private:
  TempDir folder_;
};

TEST_F(SystemLimits, SmallWorkRunsInHalfAGigabyte) {
  for (const char* limit : {"-v 500000", "-d 500000", "-v 500000 -s unlimited"}) {
    const Outcome outcome = run_under(limit, R"sh("$0" run "$1" 'exp(s(z))')sh");
    EXPECT_EQ(outcome.out, "s(s(z))\n") << limit << outcome;
  }
}

TEST_F(SystemLimits, ThePromptAndFourJobsRunInAGigabyte) {
  const Outcome prompt = run_under("-v 1000000", R"sh(echo 'exp(s(z))' | "$0" repl "$1")sh");
  EXPECT_THAT(prompt.out, HasSubstr("s(s(z))")) << prompt;
  const Outcome jobs = run_under("-v 1000000", R"sh("$0" run "$1" -j 4 'exp(z)' z z 'exp(z)')sh");
  EXPECT_EQ(jobs.out + jobs.err, "s(z)\nz\nz\ns(z)\n");
}

TEST_F(SystemLimits, JobsThatDoNotFitAreLeftOut) {
  const Outcome outcome = run_under(
      "-v 1000000",
      R"sh(for i in {1..64}; do echo 'exp(z)'; done | "$0" run "$1" -j 64 --terms - | uniq -c)sh");
  EXPECT_THAT(outcome.out, testing::EndsWith(" 64 s(z)\n")) << outcome;
  EXPECT_THAT(outcome.err, HasSubstr("of 64 jobs"));
  EXPECT_EQ(outcome.status, 0);
}

TEST_F(SystemLimits, MostOfALimitIsUsedAndTheRefusalNamesIt) {
  for (const std::string limit : {"-v", "-d"}) {
    for (const std::string term : {"dive(z)", "grow(z)"}) {
      if (!test_all() && (limit == "-v") != (term == "grow(z)")) continue;
      const Outcome outcome =
          run_under(limit + " 1000000", R"sh("$0" run "$1" ')sh" + term + "' 'exp(z)'");
      EXPECT_EQ(outcome.status, 3) << outcome;
      EXPECT_EQ(outcome.out, "\ns(z)\n");
      EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("976 MiB"), HasSubstr("ulimit " + limit)));
      EXPECT_GT(outcome.peak_bytes, 500U << 20U) << limit << ' ' << term;
    }
  }
}

TEST_F(SystemLimits, TheUsersOwnLimitIsNamedWhereItComesFirst) {
  const Outcome outcome =
      run_under("-v 1000000", R"sh("$0" run "$1" --max-memory 16M 'grow(z)')sh");
  EXPECT_THAT(outcome.err, testing::EndsWith("the memory limit was reached\n"));
}

// This is also what strict overcommit charges.
TEST_F(SystemLimits, AnIdleEngineHasLittleWritableMemory) {
  const auto writable_kib = [] {
    const std::string status = read_file("/proc/self/status");
    return std::stoull(status.substr(status.find("VmData:") + 7));
  };
  const Engine first = troubles_engine();
  const auto before = writable_kib();
  Engine engine = first.fork();
  engine.set_limits({.max_memory = 128U << 20U});
  EXPECT_EQ(stop_reason(engine, "dive(z)"), StopReason::memory);
  EXPECT_EQ(stop_reason(engine, "grow(z)"), StopReason::memory);
  EXPECT_LT(writable_kib(), before + 112 * 1024ULL);
}

TEST_F(SystemLimits, ANumberThatDoesNotFitIsRefused) {
  for (const std::string strategy : {"outermost", "sabre"}) {
    const Outcome outcome =
        run_under("-v 500000",
                  R"sh("$0" run "$2" 'exp(3, 700000000) mod 7' '1 + 1' --strategy )sh" + strategy);
    EXPECT_EQ(outcome.status, 3) << outcome;
    EXPECT_EQ(outcome.out, "\n2\n");
    EXPECT_THAT(outcome.err, HasSubstr("ulimit -v"));
  }
}

// The limit on processor time ends a run that overshoots, however busy the machine is.
TEST_F(SystemLimits, ATimeoutInterruptsALongOperation) {
  for (const std::string strategy : {"outermost", "sabre"}) {
    const Outcome outcome = run_under(
        "-t 4",
        R"sh("$0" run "$2" 'exp(3, 1000000000) mod 7' --max-memory 4G --timeout 0.2 --strategy )sh" +
            strategy);
    EXPECT_EQ(outcome.status, 3) << outcome;
    EXPECT_THAT(outcome.err, HasSubstr("the time limit was reached"));
  }
}

}  // namespace
}  // namespace setjit::test
