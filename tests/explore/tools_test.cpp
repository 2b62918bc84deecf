// How `explore` runs mCRL2's tools. Shell scripts stand in for them.

#include <csignal>
#include <filesystem>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "explore/samples.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Mcrl2Tools : public testing::Test {
protected:
  /// Runs the program with nothing on PATH but the stand-ins.
  Outcome explore(const std::string& file, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {stand_ins_.path(), file});
    return run_script(R"(PATH=$1 "$0" explore "${@:2}")", options);
  }
  void stand_in_for(const std::string& tool, const std::string& script) const {
    permissions(stand_ins_.write(tool, "#!/bin/bash\nPATH=/usr/bin:/bin\n" + script),
                std::filesystem::perms::owner_all);
  }
  /// A lineariser that starts a second process, as a wrapper script does, and never ends.
  void stand_in_for_ever() const {
    stand_in_for("mcrl22lps", "sleep 100 & echo $! >'" + pid_file_ + "'; wait");
  }
  /// Waits until that process has gone, for ten seconds at most.
  bool has_ended() const {
    return run_script(R"(for _ in {1..500}; do
                           grep -qs ') [RSD]' "/proc/$(<"$1")/stat" || exit 0
                           sleep 0.02
                         done; exit 1)",
                      {pid_file_})
               .status == 0;
  }

  TempDir folder_;
  TempDir stand_ins_;
  const std::string model_ = folder_.write("it's $(x).mcrl2", "act a; proc P = a . a . P; init P;");
  const std::string pid_file_ = folder_.path() / "pid";
};

TEST_F(Mcrl2Tools, OnlyTheLineariserIsRunAndItGetsItsOptions) {
  SETJIT_NEED_SHARED();
  EXPECT_THAT(explore(model_, {"--lineariser=-lstack"}).err,
              ContainsRegex(R"(mcrl22lps -lstack '.*it'\\''s \$\(x\)\.mcrl2' )"));

  stand_in_for("mcrl22lps", R"(grep -q 'a . a . P' && printf '<%s>' "$@" >&2 && cat ')" +
                                shared_path("explore/binary/abp.lps").string() + "'");
  stand_in_for("lpspp", "exit 1");
  const Outcome outcome = explore(model_, {"--lineariser=-lstack", "--lineariser=--x=a b"});
  EXPECT_THAT(outcome.out, StartsWith("states: 74\n")) << outcome;
  EXPECT_EQ(outcome.err, "<-lstack><--x=a b>");
  EXPECT_EQ(explore(model_, {"--lineariser=other.mcrl2"}).status, 2);
}

TEST_F(Mcrl2Tools, AnotherVersionGoesThroughLpsppWithAWarning) {
  const std::string binary = folder_.write("b.lps", std::string("\0\x8B\xAF\x83\x06...", 8));
  EXPECT_THAT(explore(binary).err, AllOf(HasSubstr("0x8306"), HasSubstr("\n  lpspp " + binary)));

  stand_in_for("lpspp", "grep -qaF ... && cat '" +
                            folder_.write("counter.mcrl2", counter_process).string() + "'");
  const Outcome outcome = explore(binary);
  EXPECT_THAT(outcome.out, StartsWith("states: 4\n"));
  EXPECT_THAT(outcome.err, ContainsRegex("warning: .*lpspp drops brackets.*may be wrong"));
}

TEST_F(Mcrl2Tools, AFailureKeepsTheToolsWordsAndNamesItsSignal) {
  stand_in_for("mcrl22lps", "echo 'its own words' >&2; exit 1");
  const Outcome failed = explore(model_);
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, AllOf(StartsWith("its own words\n"), HasSubstr("mcrl22lps failed")));

  stand_in_for("mcrl22lps", "kill -SEGV $$");
  EXPECT_THAT(explore(model_).err, AllOf(HasSubstr("SIGSEGV"), HasSubstr("-lstack")));
  stand_in_for("mcrl22lps", "exit 0");
  EXPECT_THAT(explore(model_).err, HasSubstr("wrote no linear process"));
}

TEST_F(Mcrl2Tools, TheLimitsHoldForTheLineariser) {
  stand_in_for_ever();
  const Outcome late = explore(model_, {"--timeout", "0.5"});
  EXPECT_EQ(late.status, 3) << late;
  EXPECT_THAT(late.err, HasSubstr("in mcrl22lps"));
  EXPECT_TRUE(has_ended());

  stand_in_for("mcrl22lps", "head -c 300M /dev/zero | { cat; sleep 100; } | tail");
  const Outcome large = explore(model_, {"--max-memory", "30M", "--timeout", "60"});
  EXPECT_EQ(large.status, 3) << large;
  EXPECT_THAT(large.err, AllOf(HasSubstr("memory limit"), HasSubstr("in mcrl22lps")));
}

TEST_F(Mcrl2Tools, TheLineariserEndsHoweverTheProgramDoes) {
  stand_in_for_ever();
  for (const int signal : {SIGTERM, SIGKILL}) {
    std::filesystem::remove(pid_file_);
    const Outcome outcome =
        run_script(R"(PATH=$1 "$0" explore "$2" --timeout 60 &
                      until [ -s "$3" ]; do sleep 0.02; done
                      kill "-$4" $!
                      wait $!)",
                   {stand_ins_.path(), model_, pid_file_, std::to_string(signal)});
    EXPECT_EQ(outcome.status, 128 + signal) << outcome;
    EXPECT_TRUE(has_ended()) << signal;
  }
}

TEST_F(Mcrl2Tools, AChildKeepsToTheUsersSoftLimits) {
  if (slowed) GTEST_SKIP() << "a sanitizer needs all the address space";
  const std::string report = "sleep 0.2; ulimit -Sv >&2";
  stand_in_for("mcrl22lps", report);
  stand_in_for("gawk", report + "; exit 1");
  const std::string rules = folder_.write("m.rec", "SORTS S EVAL\nMETA\nprint\nEND-META\n");
  for (const auto& [command, file] : {std::pair{"explore", model_}, {"run", rules}}) {
    const Outcome outcome = run_script(R"(ulimit -Sv 400000 && PATH=$1 "$0" "$2" "$3")",
                                       {stand_ins_.path(), command, file});
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("400000"), Not(HasSubstr("unlimited")))) << command;
  }
}

}  // namespace
}  // namespace setjit::test
