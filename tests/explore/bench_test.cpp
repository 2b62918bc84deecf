// `./dev bench --explore`, with stand-ins for mCRL2's tools.

#include <filesystem>
#include <string>

#include <gmock/gmock.h>

#include "explore/samples.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

TEST(ExploreBenchmark, RunsEachOptionAndChecksTheStates) {
  if (slowed) GTEST_SKIP() << "it is Python";
  const TempDir folder;
  const auto compare = [&](const std::string& states) {
    const std::string peer =
        "echo 'loading rewriter' >&2; case $* in *--cached*) sleep 0.1;; "
        "*--project*) exit 1;; *) sleep 0.2;; esac; "
        "echo 'Done with state space generation (3 levels, " +
        states + " states and 4 transitions)' >&2";
    for (const auto& tool : {folder.write("bin/txt2lps", "#!/bin/sh\n"),
                             folder.write("bin/lps2lts", "#!/bin/sh\n" + peer)}) {
      permissions(tool, std::filesystem::perms::owner_all);
    }
    return run_script(R"(PATH=$1/bin:$PATH python3 -B "$2" --explore "$3" --output "$1" )"
                      R"sh(--build "$(dirname "$0")")sh",
                      {folder.path(), source_path("bench/compare"),
                       folder.write("counter.mcrl2", counter_process)});
  };
  const Outcome agreeing = compare("4");
  EXPECT_EQ(agreeing.status, 0) << agreeing;
  EXPECT_THAT(agreeing.out, testing::ContainsRegex(
                                R"(\| counter \| 4 \|( [0-9.]+ \|){2} failed \|( [0-9.]+ \|){2})"));
  const Outcome differing = compare("5");
  EXPECT_EQ(differing.status, 1) << differing;
  EXPECT_THAT(differing.out, testing::HasSubstr("result differs"));
}

}  // namespace
}  // namespace setjit::test
