// The prompt on a pseudo-terminal.
#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Terminal : public Dialogue {
public:
  explicit Terminal(std::vector<std::string> arguments,
                    const std::vector<std::string>& settings = {})
      : Dialogue(Channel::terminal, std::move(arguments), settings) {
    await_prompt();
  }

  /// Keys that come before the editor has the terminal would be taken by the kernel's own editor.
  std::string await_prompt(std::string_view prompt = "setjit>") {
    std::string shown = await(prompt);
    await_idle();
    return shown;
  }

  /// Types `keys` and Return. Returns what follows the echo, up to the next prompt.
  std::string enter(const std::string& keys, std::string_view prompt = "setjit>") {
    send(keys + '\r');
    await("\n");
    return await_prompt(prompt);
  }
};

TEST(OnATerminal, PlainSetjitOpensThePromptAndCtrlDLeavesIt) {
  Terminal terminal({});
  EXPECT_THAT(terminal.enter("z"), HasSubstr("try :load FILE"));
  EXPECT_THAT(terminal.enter(":load " + peano_file()), HasSubstr("Loaded 12 rules"));
  EXPECT_THAT(terminal.enter("even(z)"), HasSubstr("true\r\n(1 step, "));
  terminal.send("\x04");
  EXPECT_EQ(terminal.finish(), 0);
}

TEST(OnATerminal, RulesAreTypedWrittenAndEdited) {
  const TempDir folder;
  const std::string file = folder.path() / "twice.rules";
  // This editor asks on the terminal for a line to add.
  Terminal terminal({}, {R"(EDITOR=echo add what; head -n 1 >>)"});
  EXPECT_THAT(terminal.enter("twice(s(x)) -> s(s(twice(x)))"), HasSubstr("Variable: x."));
  EXPECT_THAT(terminal.enter(":write " + file), HasSubstr("Wrote 1 rule"));
  terminal.enter(":edit", "add what");
  EXPECT_THAT(terminal.enter("twice(0) -> 0"), HasSubstr("Loaded 2 rules"));
  EXPECT_THAT(terminal.enter("twice(s^20(0))"), HasSubstr("s^40(0)\r\n"));
  terminal.enter(":save " + file + ".txt");
  EXPECT_THAT(read_file(file + ".txt"), testing::StartsWith("s(s(s("));
  terminal.enter(":set powers off");
  EXPECT_THAT(terminal.enter("it"), HasSubstr("s(s(s("));
}

TEST(OnATerminal, ALimitNamesTheRulesThatWereFiring) {
  Terminal terminal({"repl", troubles_file(), "--max-steps", "1000"});
  EXPECT_THAT(terminal.enter("add(spin(z), z)"), HasSubstr("100%  rule 6: spin(N) -> spin(N)"));
  EXPECT_THAT(terminal.enter("s()"), Not(HasSubstr("rule 6")));

  Dialogue run(Dialogue::Channel::terminal,
               {"run", troubles_file(), "z", "dive(z)", "spin(z)", "--timeout", "0.1"});
  EXPECT_EQ(run.finish(), 3);
  EXPECT_THAT(run.transcript(), AllOf(HasSubstr("100%  rule 7: dive"), Not(HasSubstr("rule 6"))));
}

TEST(OnATerminal, ABadFileCanBeMendedAndReloaded) {
  const TempDir folder;
  Terminal terminal({"repl", folder.write("greek.trs", "(RULES α -> ")}, {"LC_ALL=C"});
  EXPECT_THAT(terminal.transcript(), HasSubstr("error:"));
  folder.write("greek.trs", "(RULES α -> ω)");
  terminal.enter(":reload");
  EXPECT_THAT(terminal.enter("α"), HasSubstr("ω\r\n"));
}

TEST(OnATerminal, HistoryLastsAndHoldsSeveralLinesAsOne) {
  const TempDir folder;
  const std::string history = "SETJIT_HISTORY=" + (folder.path() / "new/history").string();
  {
    Terminal killed({"repl", peano_file()}, {history});
    killed.enter("even(s( # a comment", "...>");
    EXPECT_THAT(killed.enter("z))"), HasSubstr("false"));
  }
  EXPECT_THAT(Terminal({"repl", peano_file()}, {history}).enter("\033[A"), HasSubstr("false"));
}

TEST(OnATerminal, TabCompletesCommandsFilesSymbolsAndNames) {
  Terminal terminal({});
  const std::string file = peano_file();
  EXPECT_THAT(terminal.enter(":lo\t" + file.substr(0, file.size() - 6) + '\t'),
              HasSubstr("Loaded"));
  terminal.enter(":let seven = " + unary(7));
  EXPECT_THAT(terminal.enter("ev\tsev\t)"), HasSubstr("false"));
  EXPECT_THAT(terminal.enter(":strat\tou\t"), HasSubstr("strategy outermost"));
  terminal.send("s(f\t\t");
  EXPECT_THAT(terminal.await("setjit> s(fa"), AllOf(HasSubstr("fact("), HasSubstr("false")));
}

TEST(OnATerminal, CtrlCStopsARewriteAndKeepsTheSession) {
  Terminal terminal({"repl", troubles_file()});
  terminal.enter(":let kept = s(z)");
  terminal.send("spin(z)\r");
  terminal.await(" steps/s");
  terminal.send("\x03");
  EXPECT_THAT(terminal.await_prompt(), HasSubstr("interrupted"));
  EXPECT_THAT(terminal.enter("add(kept, it)"), HasSubstr("s(s(z))"));
}

TEST(OnATerminal, CtrlCStopsEndlessPrinting) {
  Terminal terminal({"repl", troubles_file()});
  terminal.send(":print tree(" + unary(50) + ")\r");
  terminal.await("pair(z, z)");
  terminal.send("\x03");
  terminal.await("interrupted");
  terminal.await_prompt();
  EXPECT_THAT(terminal.enter("add(z, s(z))"), testing::StartsWith("s(z)"));
}

TEST(OnATerminal, CtrlCDropsWhatHasBeenTyped) {
  Terminal terminal({"repl", peano_file()});
  terminal.enter("add(z,", "...>");
  terminal.send("\x03");
  terminal.await_prompt();
  EXPECT_THAT(terminal.enter("even(z)"), HasSubstr("true"));
}

TEST(OnATerminal, HasColourUnlessNoColorIsSet) {
  EXPECT_THAT(Terminal({"repl", peano_file()}, {"NO_COLOR="}).enter("s()"),
              HasSubstr("\033[1;31merror:\033[0m"));
  Terminal plain({"repl", peano_file()});
  plain.enter("s()");
  plain.enter("z");
  EXPECT_THAT(plain.transcript(), Not(testing::ContainsRegex("\033\\[[0-9;]*m")));
}

}  // namespace
}  // namespace setjit::test
