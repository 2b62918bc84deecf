#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST(Run, TakesTheTermsOfTheFileAtEveryLevel) {
  for (const char* level : {"-O0", "-O1", "-O2"}) {
    const Outcome outcome = run_setjit({"run", level, peano_file()});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.out, unary(2) + '\n' + unary(6) + "\ntrue\n");
    EXPECT_EQ(outcome.err, "");
  }
}

TEST(Run, ABadTermLeavesAnEmptyLineAndTheNextOnesRun) {
  const Outcome outcome =
      run_setjit({"run", peano_file(), "pred(s(z))", "s(fcat(z))", "add(z, N)"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "z\n\nN\n");
  EXPECT_THAT(outcome.err, StartsWith("<term 2>:1:3: error: "));
  EXPECT_THAT(outcome.err, EndsWith("did you mean 'fact'?\ns(fcat(z))\n  ^\n"));
}

TEST(Run, AFileThatCannotBeReadIsBadInput) {
  const TempDir folder;
  for (const char* arguments : {"$2/missing", "$1 --terms $2/missing", "$1 --terms $2"}) {
    const Outcome outcome =
        run_script(std::string("$0 run ") + arguments, {peano_file(), folder.path()});
    EXPECT_EQ(outcome.status, 1) << arguments;
    EXPECT_THAT(outcome.err, StartsWith(folder.path()));
  }
}

TEST(Run, ReadsTermsAsPeopleSaveThem) {
  const Outcome outcome = run_setjit({"run", peano_file(), "z", "--terms", "-"},
                                     "\xEF\xBB\xBF# sums\r\nadd(z, s(z))\r\n\r\nadd(z\r\n  s(z)");
  EXPECT_EQ(outcome.out, "z\ns(z)\n\n\ns(z)\n");
  EXPECT_THAT(outcome.err, StartsWith("<stdin>:4:4: error: "));

  EXPECT_EQ(run_setjit({"run", peano_file(), "--terms", "-"}, "z\rs(z)\r").out, "z\ns(z)\n");

  const std::string utf16("\xFF\xFEz\0\n\0s\0(\0z\0)\0", 14);
  EXPECT_EQ(run_setjit({"run", peano_file(), "--terms", "-"}, utf16).out, "z\ns(z)\n");
  EXPECT_EQ(run_setjit({"run", peano_file(), "--terms", "-"}, utf16.substr(2)).out, "z\ns(z)\n");

  // Only a pipe gets an answer to a blank line.
  const std::string sparse = "% one\n\u00A0\n\u3000# two\nz";
  EXPECT_EQ(run_setjit({"run", peano_file(), "--terms", "-"}, sparse).out, "\nz\n");
  const TempDir folder;
  EXPECT_EQ(run_setjit({"run", peano_file(), "--terms", folder.write("terms", sparse)}).out, "z\n");
}

TEST(Run, WritesStatisticsAsJson) {
  const TempDir folder;
  const Outcome outcome = run_script(R"sh(
      "$0" run "$1" 'add(s(s(z)), z)' 'add(z, z)' --quiet -O0 --jobs 2 --stats "$2" &&
      python3 -c 'import json, sys
s = json.load(open(sys.argv[1]))
print(s["steps"], s["terms"], s["failed"],
      all(s[key] > 0 for key in ["load_seconds", "rewrite_seconds", "states", "peak_bytes"]))' "$2")sh",
                                     {peano_file(), folder.path() / "stats.json"});
  EXPECT_EQ(outcome.out, "4 2 0 True\n") << outcome;
}

TEST(Run, StatisticsNeverOverwriteAnInput) {
  const TempDir folder;
  const std::string rules = folder.write("peano.rec", read_file(peano_file()));
  EXPECT_EQ(run_setjit({"run", rules, "--stats", rules}).status, 2);
  EXPECT_EQ(read_file(rules), read_file(peano_file()));
}

TEST(Run, StatisticsFollowTheResultsInAFileThatTheyShare) {
  const TempDir folder;
  for (const char* file : {"/dev/stdout", "$2"}) {
    const Outcome outcome = run_script(std::string("$0 run $1 z --stats ") + file + " > $2; cat $2",
                                       {peano_file(), folder.path() / "out"});
    EXPECT_THAT(outcome.out, StartsWith("z\n{")) << file;
  }
}

TEST(Run, NoFileTakesThePlaceOfAClosedStream) {
  const TempDir folder;
  const std::string file = folder.path() / "stats.json";
  for (const char* arguments : {"z >&-", "unknown 2>&-"}) {
    const std::string script = std::string("$0 run $1 --stats $2 ") + arguments;
    EXPECT_EQ(run_script(script, {peano_file(), file}).status, 1) << arguments;
    EXPECT_THAT(read_file(file), StartsWith("{")) << arguments;
  }
}

TEST(Run, LogsPhasesToStandardErrorOnRequest) {
  const Outcome outcome = run_setjit({"run", "-v", peano_file(), "z"});
  EXPECT_EQ(outcome.out, "z\n");
  EXPECT_THAT(outcome.err, HasSubstr("] read 12 rules from "));
  EXPECT_THAT(outcome.err, HasSubstr("] rewrote 1 term in "));
}

TEST(Run, ALimitEndsOneTermWithStatusThree) {
  const std::array<const char*, 3> cases[] = {
      {"spin(z)", "--max-steps=100000", "step"}, {"dive(z)", "--max-steps=100000", "step"},
      {"spin(z)", "--timeout=0.2", "time"},      {"dive(z)", "--timeout=0.2", "time"},
      {"grow(z)", "--max-memory=32M", "memory"}, {"dive(z)", "--max-memory=32M", "memory"}};
  for (const auto& [term, limit, kind] : cases) {
    const Outcome outcome = run_setjit({"run", troubles_file(), limit, "z", term, "add(s(z), z)"});
    EXPECT_EQ(outcome.status, 3) << term << limit;
    EXPECT_EQ(outcome.out, "z\n\ns(z)\n") << term << limit;
    EXPECT_EQ(outcome.err,
              std::string("<term 2>:1:1: error: the ") + kind + " limit was reached\n");
  }
}

TEST(Run, ALongNumberNeedsOnlyTheRoomForItsWork) {
  const auto run = [](const char* term) {
    return run_setjit({"run", "-", "--format", "mcrl2", "--max-memory", "64M", term}, "sort D;");
  };
  EXPECT_EQ(run("exp(2, 40000000) mod 7").out, "2\n");
  EXPECT_EQ(run("(exp(2, 100000000) + 1) mod 3").out, "2\n");
  EXPECT_EQ(run("exp(3, 400000000) mod 7").status, 3);
}

TEST(Run, TheMemoryLimitBoundsTheProcess) {
  if (slowed) GTEST_SKIP();
  for (const char* term : {"grow(z)", "dive(z)"}) {
    const Outcome outcome = run_setjit({"run", troubles_file(), "--max-memory", "128M", term});
    EXPECT_EQ(outcome.status, 3);
    EXPECT_LT(outcome.peak_bytes, (128U + 80U) << 20U) << term;
  }
}

TEST(Run, AFullDiskIsAnError) {
  for (const char* arguments : {"> /dev/full", "--stats /dev/full"}) {
    const Outcome outcome = run_script(std::string("$0 run $1 ") + arguments, {peano_file()});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("No space left on device"));
  }
}

TEST(Run, AClosedPipeEndsEndlessOutput) {
  for (const char* script :
       {R"($0 run $1 "$2" | head -c 4)", R"($0 run $1 -j2 --terms <(yes 'twin(z)') | head -c 4)"}) {
    const Outcome outcome = run_script(script, {troubles_file(), "tree(" + unary(100) + ')'});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.out, "pair");
    EXPECT_THAT(outcome.err, HasSubstr("cannot write to standard output: Broken pipe"));
  }
}

TEST(Run, CtrlCKeepsFinishedAnswersAndWritesStatistics) {
  const TempDir folder;
  const std::string statistics = folder.path() / "stats.json";
  Dialogue run(Dialogue::Channel::pipes,
               {"run", troubles_file(), "s(z)", "spin(z)", "z", "--stats", statistics});
  run.await("s(z)\n");
  run.interrupt();
  EXPECT_EQ(run.finish(), 130);
  EXPECT_EQ(run.transcript(), "s(z)\nsetjit: interrupted\n");
  EXPECT_THAT(read_file(statistics), HasSubstr(R"("terms": 1,)"));
}

TEST(Run, CtrlCEndsTheWaitForInput) {
  Dialogue run(Dialogue::Channel::pipes, {"run", peano_file(), "z", "--terms", "-"});
  run.await("z\n");
  run.interrupt();
  run.await("interrupted");
  EXPECT_EQ(run.finish(), 130);
}

TEST(Run, LongWorkShowsProgressOnATerminalOnly) {
  Dialogue run(Dialogue::Channel::terminal, {"run", troubles_file(), "spin(z)"});
  EXPECT_THAT(run.await("iB, "), HasSubstr(" steps/s, "));
  run.send("\x03");
  EXPECT_THAT(run.await("interrupted"), HasSubstr("\r\033[K"));
  EXPECT_EQ(run.finish(), 130);

  EXPECT_THAT(run_setjit({"run", troubles_file(), "spin(z)", "--timeout", "0.7"}).err,
              Not(HasSubstr("steps/s")));
}

}  // namespace
}  // namespace setjit::test
