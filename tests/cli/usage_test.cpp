#include <sstream>

#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;

TEST(Usage, EveryCommandHasHelpWithExamples) {
  for (const char* command :
       {"", "run", "repl", "match", "trace", "check", "convert", "show automaton", "show ir"}) {
    const Outcome help = run_script(std::string("$0 ") + command + " --help");
    EXPECT_EQ(help.status, 0) << help;
    EXPECT_THAT(help.out, HasSubstr(std::string("Examples:\n  setjit ") + command));
  }
}

TEST(Usage, PrintsTheVersion) {
  EXPECT_THAT(run_setjit({"--version"}).out, MatchesRegex("setjit [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(Usage, TheManualAndTheManPageHaveEveryOption) {
  const std::string manual =
      read_file(source_path("docs/command-line.md")) + read_file(source_path("docs/strategies.md"));
  std::string page = read_file(source_path("docs/setjit.1"));
  std::erase(page, '\\');
  std::istringstream options(run_script(R"(
      for command in run repl match trace check convert 'show automaton' 'show ir'; do
        $0 $command --help
      done | grep -oE -- '--[a-z-]+' | sort -u)")
                                 .out);
  int count = 0;
  for (std::string option; options >> option; ++count) {
    EXPECT_NE(manual.find(option), std::string::npos) << option;
    EXPECT_NE(page.find(option), std::string::npos) << option;
  }
  EXPECT_GT(count, 15);
}

TEST(Usage, AMistakeIsNamedAndGivesStatusTwo) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"", "expected a command: run, explore, "},
      {"rnu $1", "did you mean 'run'?"},
      {"rewrite $1", "; expected run, explore, "},
      {"$1", "expected a command before the file; try 'setjit run "},
      {"run", "FILE"},
      {"show", "expected a command: automaton or ir"},
      {"show automata $1", "did you mean 'automaton'?"},
      {"show ir $1 --optimized", "did you mean '--optimised'?"},
      {"-v run $1", "expected a command before the option '-v'"},
      {"--bogus", "expected a command before the option '--bogus'"},
      {"check $1 -- -v", "unexpected argument '-v'"},
      {"match $1 z 's(z)'", "unexpected argument 's(z)'"},
      {"run $1 --max-step=5", "did you mean '--max-steps'?"},
      {"run $1 --timeout= 5", "seconds, not ''"},
      {"run $1 --terms $1 --terms $1", "--terms: given twice"},
      {"convert $1 --to haskell", "wst, mcrl2 or maude, not 'haskell'"},
      {"run $1 --format maude", "wst or mcrl2, not 'maude'"},
      {"run $1 --fast", "unknown option '--fast'"},
      {"run $1 --jobs 0", "--jobs: expected a whole number from 1 to 1024, not '0'"},
      {"run $1 --max-steps -5", "--max-steps"},
      {"run $1 --max-steps 99999999999999999999", "--max-steps"},
      {"run $1 --timeout nan", "--timeout"},
      {"run $1 --timeout 0", "--timeout"},
      {"run $1 --max-memory 12X", "a size such as 512M"},
      {"run $1 --max-memory 99999999999T", "a size such as 512M"},
      {"run $1 --strategy eager", "outermost, innermost, sabre or lazy"},
      {"run $1 --format xml", "--format"},
      {"run $1 -O3", "from 0 to 2"}};
  for (const auto& [arguments, message] : mistakes) {
    const Outcome outcome = run_script(std::string("$0 ") + arguments, {peano_file()});
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << arguments;
  }
}

TEST(Usage, AWordInSquareBracketsIsOneTerm) {
  const Outcome outcome = run_setjit({"run", peano_file(), "[z,z]"});
  EXPECT_EQ(outcome.out, "\n");
  EXPECT_THAT(outcome.err, HasSubstr("\n[z,z]\n^"));
}

TEST(Usage, AnyNameCanBeGivenAsATerm) {
  const TempDir folder;
  const std::string file = folder.write("signs.trs", "(RULES ++ -> up  -- -> down  -q -> loud)");
  EXPECT_EQ(run_setjit({"run", file, "++", "--", "--", "-q"}).out, "up\ndown\nloud\n");
  EXPECT_EQ(run_setjit({"match", "--", file, "-q"}).out, "root\t3\n");
}

TEST(Usage, ShowsTheIr) {
  const Outcome outcome = run_setjit({"show", "ir", peano_file()});
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out, testing::ContainsRegex("define [^\n]*fact"));
}

}  // namespace
}  // namespace setjit::test
