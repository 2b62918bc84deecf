// The files that commands write: statistics, pictures and saved results.
#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

class OutputFiles : public testing::Test {
protected:
  /// Runs in the folder, with the rules as `$2` and a process as `$3`.
  Outcome run_here(const std::string& script) const {
    return run_script("cd \"$1\"; " + script,
                      {folder_.path(), peano_file(), source_path("docs/examples/counter.mcrl2")});
  }
  /// Has real Graphviz draw an image, and returns it.
  std::string drawn(std::vector<std::string> words) const {
    words.push_back(folder_.path() / "picture.svg");
    const Outcome outcome = run_setjit(words);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return read_file(words.back());
  }

  TempDir folder_;
};

TEST_F(OutputFiles, OldStatisticsOutliveARunThatIsKilled) {
  const std::string file = folder_.write("stats.json", "old");
  {
    Dialogue killed(Dialogue::Channel::pipes,
                    {"run", peano_file(), "z", "--terms", "-", "--stats", file});
    killed.await("z\n");
  }
  EXPECT_EQ(run_here("ls; cat stats.json").out, "stats.json\nold");
}

TEST_F(OutputFiles, AFailedWriteLeavesTheOldFileAlsoBehindALink) {
  for (const char* command :
       {R"("$0" run "$2" z --stats link.dot)", R"("$0" explore "$3" --stats link.dot)",
        R"("$0" explore "$3" link.dot)", R"("$0" show automaton "$2" -o link.dot)",
        R"(printf 'z\n:save link.dot' | "$0" repl "$2")"}) {
    const Outcome outcome =
        run_here(std::string("echo old > old; ln -sf old link.dot; (ulimit -f 0; ") + command +
                 ") 2>&1 | grep -c 'cannot write'; ls; cat old");
    EXPECT_EQ(outcome.out, "1\nlink.dot\nold\nold\n") << command;
  }
}

TEST_F(OutputFiles, StatisticsGoThroughLinksPipesAndDescriptors) {
  const Outcome outcome = run_here(R"sh(
      stats() { "$0" run "$rules" z -q --stats "$1"; }; rules=$2
      mkdir in; ln -s ../new in/link; stats in/link; test -L in/link && grep -c steps new
      chmod 640 new; stats in/link; stat -c %a new
      mkfifo pipe; grep -c steps pipe & stats pipe; wait
      stats /dev/stdout | grep -c steps
      seq 1000 > held; { stats /dev/fd/3; wc -l <&3; } 3<>held
      long=$(printf %0255d 0); stats "$long"; grep -c steps "$long"
      stats /dev/null; test -c /dev/null && echo device)sh");
  EXPECT_EQ(outcome.out, "1\n640\n1\n1\n1\n1\ndevice\n") << outcome;
}

TEST_F(OutputFiles, StatisticsThatCannotBeWrittenAreRefusedBeforeTheWork) {
  for (const char* file : {"missing/stats.json", ".", "''", "loop", "missing/"}) {
    const Outcome outcome =
        run_here(std::string(R"(ln -sfn loop loop; "$0" run "$2" z --stats )") + file);
    EXPECT_EQ(outcome.out, "") << file;
    EXPECT_THAT(outcome.err, testing::HasSubstr("cannot write")) << file;
  }
}

TEST_F(OutputFiles, AStateSpaceIsDrawnWhateverTheSizeOfItsLabels) {
  const std::string name(20'000, 'n');
  std::string parameters = name + ": Bool";
  std::string first = "true";
  std::string next = "false";
  for (int i = 0; i < 300; ++i) {
    parameters += ", " + std::string(60, 'p') + std::to_string(i) + ": Bool";
    first += ", true";
    next += ", false";
  }
  const std::string model =
      folder_.write("wide.mcrl2", "act a" + name + "z; proc P(" + parameters + ") = a" + name +
                                      "z . P(" + next + "); init P(" + first + ");");
  EXPECT_THAT(drawn({"explore", model}),
              testing::AllOf(testing::ContainsRegex("an+\\.\\.\\.n+z"),
                             testing::HasSubstr("n = true<"), testing::HasSubstr(" more<")));
}

TEST_F(OutputFiles, AnAutomatonIsDrawnWhateverTheSizeOfItsNames) {
  std::string name = "\xEF\xBF\xBF";  // No character of XML.
  for (int i = 0; i < 10'000; ++i) name += "é&";
  const std::string file = folder_.write(
      "long.ari", "(format TRS) (fun |f" + name + "| 1) (fun |c" + name + "| 0) (rule (|f" + name +
                      "| |c" + name + "|) |c" + name + "|)");
  EXPECT_THAT(drawn({"show", "automaton", file, "-o"}), testing::HasSubstr("f?é&amp;é"));
  EXPECT_THAT(drawn({"show", "automaton", file, "--relation", "direct", "-o"}),
              testing::HasSubstr("c?é&amp;é"));
}

}  // namespace
}  // namespace setjit::test
