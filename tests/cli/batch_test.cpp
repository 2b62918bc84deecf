#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

struct SampleBatch {
  std::string terms;
  std::string answers;

  void add(const std::string& term, const std::string& answer) {
    terms += term + '\n';
    answers += answer + '\n';
  }
};

/// Slow terms among quick ones, so that answers are finished out of order.
SampleBatch uneven_batch() {
  SampleBatch batch;
  for (std::size_t i = 0; i < 300; ++i) {
    if (i % 50 == 0) batch.add("countdown(" + tower("one", 14) + ')', "z");
    batch.add("add(" + unary(i % 17) + ", " + unary(i) + ')', unary(i % 17 + i));
  }
  return batch;
}

TEST(Threads, JobsKeepAnswersAndMessagesInOrder) {
  SampleBatch batch = uneven_batch();
  batch.add("spin(z)", "");
  batch.add("nonsense(", "");
  batch.add("z", "z");
  const auto run = [&](const char* jobs) {
    return run_setjit({"run", troubles_file(), "--terms", "-", "--max-steps", "2000000", jobs},
                      batch.terms);
  };
  const Outcome alone = run("-j1");
  const Outcome together = run("-j8");
  EXPECT_EQ(alone.out, batch.answers);
  EXPECT_EQ(together.out, batch.answers);
  EXPECT_EQ(together.err, alone.err);
  EXPECT_EQ(together.status, 3);
}

TEST(Threads, AnswersTooLongToHoldWaitForTheirTurn) {
  SampleBatch batch;
  std::string tree = "z";
  for (int depth = 0; depth < 19; ++depth) tree = "pair(" + tree + ", " + tree + ')';
  for (int i = 0; i < 2; ++i) {
    batch.add("tree(" + unary(19) + ')', tree);
    batch.add("z", "z");
  }
  const Outcome outcome = run_setjit({"run", troubles_file(), "--terms", "-", "-j3"}, batch.terms);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(outcome.out == batch.answers);
}

TEST(Threads, AnAnswerIsFlushedBeforeTheWaitForInput) {
  for (const char* jobs : {"-j1", "-j3"}) {
    Dialogue run(Dialogue::Channel::pipes, {"run", peano_file(), "--terms", "-", jobs});
    for (std::size_t i = 0; i < 20; ++i) {
      run.send("pred(" + unary(i + 1) + ")\n# A line that is not yet whole: ");
      EXPECT_EQ(run.await("\n"), unary(i) + '\n');
      run.send("\n");
    }
    run.send(" \n");
    EXPECT_EQ(run.await("\n"), "\n");
    EXPECT_EQ(run.finish(), 0);
  }
}

TEST(Batch, StreamsInConstantMemory) {
  if (slowed) GTEST_SKIP();
  const TempDir folder;
  const std::string rules = folder.write(
      "digits.trs", "(VAR x) (RULES f(x) -> x  all -> 0(1(2(3(4(5(6(7(8(9(z)))))))))))");
  const std::string script = R"sh(
      seq 10000000 $((10000000 + $2)) | sed 's/./&(/g; s/.*/f(&z)))))))))/' |
      "$0" run "$1" --terms - --jobs 2 --quiet --stats - | grep -oP 'peak_resident_bytes": \K\d+')sh";
  const auto peak = [&](int count) {
    const Outcome outcome = run_script(script, {rules, std::to_string(count)});
    EXPECT_EQ(outcome.status, 0) << outcome;
    return std::stoull(outcome.out);
  };
  EXPECT_LT(peak(test_all() ? 5'000'000 : 200'000), peak(40'000) + (12U << 20U));
}

TEST(Batch, GnuParallelSpreadsItInOrder) {
  const TempDir home;
  const SampleBatch batch = uneven_batch();
  const Outcome outcome =
      run_command({"env", "PARALLEL_HOME=" + home.path().string(), "parallel", "--pipe",
                   "--keep-order", "--block", "30k", "--sshlogin", "2/:", "--quote", SETJIT_PROGRAM,
                   "run", troubles_file(), "--terms", "-"},
                  batch.terms);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, batch.answers);
}

}  // namespace
}  // namespace setjit::test
