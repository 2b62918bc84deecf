// The prompt on a pseudo-terminal.
#include <csignal>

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

TEST(OnATerminal, APastedTabStaysABlank) {
  Terminal terminal({});
  terminal.enter("first(nil) -> nil");
  terminal.enter(":declare\tn\tk");
  terminal.enter("\tsecond(k,\tn)\t->\tn\t# not nil");
  terminal.enter(":let\tboth\t=\tsecond(nil, first(k))");
  EXPECT_THAT(terminal.enter("both"), testing::StartsWith("first(k)"));
}

TEST(OnATerminal, AFileThatIsNoHistoryIsLeftAlone) {
  const TempDir folder;
  const std::string notes = folder.write("notes", "my notes\n");
  Terminal terminal({"repl", peano_file()}, {"SETJIT_HISTORY=" + notes});
  terminal.enter("even(z)");
  EXPECT_THAT(terminal.transcript(), HasSubstr("is not a history file"));
  EXPECT_THAT(terminal.enter("\033[A"), HasSubstr("true"));
  EXPECT_EQ(read_file(notes), "my notes\n");

  const std::filesystem::path empty = folder.write("empty", "");
  Terminal({}, {"SETJIT_HISTORY=" + empty.string()}).enter(":help");
  EXPECT_THAT(read_file(empty), testing::EndsWith("\n:help\n"));
  EXPECT_EQ(status(empty).permissions(), std::filesystem::perms{0600});
}

TEST(OnATerminal, TheEditorHasCtrlCToItself) {
  const TempDir folder;
  const std::string file = folder.write("a.rules", "a -> b\n");
  // Like `ed`, it goes on after Ctrl-C, and then reports a failure although it has saved.
  const std::string editor = folder.write("editor", R"(trap 'echo pardon' INT QUIT; echo ready
      until read -r line; do :; done; echo "$line" > "$1"; exit 1)");
  Terminal terminal({"repl", file}, {"EDITOR=false", "VISUAL=cd /; sh " + editor});
  terminal.enter(":edit", "ready");
  for (const char* key : {"\x03", "\x1c"}) {
    terminal.send(key);
    terminal.await("pardon");
  }
  EXPECT_THAT(terminal.enter("a -> longer"), HasSubstr("Loaded 1 rule"));
  EXPECT_THAT(terminal.enter("a"), testing::StartsWith("longer"));
}

/// A prompt that a script has started, on a terminal and in a session of their own.
class ScriptedPrompt : public Dialogue {
public:
  /// The script `before` runs the prompt, prints its status, and runs `after`.
  explicit ScriptedPrompt(const std::string& before, const std::string& after = "read -r")
      : Dialogue(Channel::terminal, {"repl", peano_file()}, {},
                 {"bash", "-c",
                  "ulimit -c 0;" + before + R"(
                  sh -c 'echo "pid $$."; exec "$@"' - "$@"; echo "status $?.";)" +
                      after,
                  "-"}) {
    await("pid ");
    prompt_ = std::stoi(await("."));
    await("setjit> ");
    type("even(");
  }

  void type(const std::string& keys) {
    send(keys);
    await(keys);
  }
  void signal(int number) const { kill(prompt_, number); }

private:
  pid_t prompt_ = 0;
};

TEST(OnATerminal, ASignalEndsOnlyThePromptAndLeavesTheTerminalAsItWas) {
  for (const int signal : {SIGTERM, SIGHUP, SIGQUIT}) {
    ScriptedPrompt script("");
    EXPECT_FALSE(script.has_line_mode());
    script.signal(signal);
    script.await("status " + std::to_string(128 + signal));
    EXPECT_TRUE(script.has_line_mode()) << signal;
  }
}

TEST(OnATerminal, OtherSignalsDoNotReachTheScript) {
  ScriptedPrompt script("trap 'echo passed on' INT WINCH CONT");
  script.signal(SIGINT);
  script.await("setjit> ");
  script.type("even(");
  script.signal(SIGWINCH);
  script.signal(SIGCONT);
  script.send("z)\r");
  script.await("true");
  script.send(":quit\r");
  EXPECT_THAT(script.await("status 0"), Not(HasSubstr("passed on")));
}

TEST(OnATerminal, IgnoredSignalsStayIgnored) {
  ScriptedPrompt script("trap '' INT HUP");
  script.signal(SIGINT);
  script.signal(SIGHUP);
  script.send("z)\r");
  EXPECT_THAT(script.await("setjit> "), HasSubstr("true"));

  Dialogue run(Dialogue::Channel::pipes, {"run", peano_file(), "z", "--terms", "-"}, {},
               {"sh", "-c", R"(trap '' INT; exec "$@")", "-"});
  run.await("z\n");
  run.interrupt();
  run.send("even(z)\n");
  run.await("true\n");
  EXPECT_EQ(run.finish(), 0);
}

TEST(OnATerminal, CtrlZSuspendsAndTheLineComesBack) {
  ScriptedPrompt script("set -m", "read -r; fg");
  script.send("\x1a");
  script.await("status " + std::to_string(128 + SIGTSTP));
  EXPECT_TRUE(script.has_line_mode());
  script.send("\r");
  script.await("setjit> even(");
  EXPECT_FALSE(script.has_line_mode());
  script.send("z)\r");
  script.await("true");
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
