// What `-g` tells perf and gdb.

#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

// The conditions keep two frames on the stack while `inner` loops.
constexpr std::string_view nested_calls = R"(REC-SPEC nested
  SORTS S
  CONS yes : -> S
  OPNS outer : S -> S  middle : S -> S  inner : S -> S
  VARS X : S
  RULES
    outer(X) -> yes if middle(X) = yes
    middle(X) -> yes if inner(X) = yes
    inner(X) -> inner(X)
  EVAL outer(yes)
END-SPEC)";

class DebugSymbols : public testing::Test {
protected:
  /// The file that perf would read after a run with `option`.
  std::string perf_map(const std::string& option) const {
    constexpr const char* script = R"(
      (rm -f "/tmp/perf-$BASHPID.map"; exec "$0" run "$1" --max-steps 100000 "$2" >&2) &
      wait
      cat "/tmp/perf-$!.map" && rm "/tmp/perf-$!.map")";
    return run_script(script, {rules_, option}).out;
  }

  TempDir folder_;
  std::string rules_ = folder_.write("nested.rec", nested_calls);
};

TEST_F(DebugSymbols, NameTheFunctionsForPerf) {
  EXPECT_THAT(perf_map("-g"),
              ContainsRegex("(^|\n)[0-9a-f]+ [0-9a-f]+ rewrite\\.outer\\.[0-9]+\n"));
}

TEST_F(DebugSymbols, AreNotWrittenUnasked) { EXPECT_EQ(perf_map("-O2"), ""); }

TEST_F(DebugSymbols, LeadABacktraceFromTheRuntimeThroughTheRulesToTheHost) {
  if (slowed) GTEST_SKIP() << "LeakSanitizer does not run under a debugger";
  if (run_script("gdb -nx -batch -ex run --args true").status != 0) GTEST_SKIP() << "no gdb";
  const std::string commands = folder_.write("commands", R"(
    break setjit_serve
    ignore 1 20
    run
    backtrace
    pipe info proc | sed -n 's,^process \(.*\),/tmp/perf-\1.map,p' | xargs rm
  )");
  const Outcome outcome = run_command({"gdb", "-nx", "-batch", "-x", commands, "--args",
                                       SETJIT_PROGRAM, "run", "-g", "-O0", rules_});
  EXPECT_THAT(outcome.out, ContainsRegex("#1 .* setjit_leave .*#2 .* rewrite\\.middle.*"
                                         "#3 .* rewrite\\.outer.* setjit_enter .* main "))
      << outcome;
  EXPECT_THAT(outcome.out, testing::Not(HasSubstr("??")));
}

}  // namespace
}  // namespace setjit::test
