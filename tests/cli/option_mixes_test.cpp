// Every command under random mixes of its options. None of them may change an answer.

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "engine/dice.hpp"
#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using Arguments = std::vector<std::string>;

/// The rules are confluent and terminate under every strategy, and share and repeat their calls.
constexpr const char* mixed_model = R"(
  sort Tree = struct leaf | fork(Tree, Nat, Tree);
  map take: Nat # List(Nat) -> List(Nat); fib: Nat -> Nat; put: Nat # Tree -> Tree;
      list: Tree -> List(Nat); same: List(Nat) # List(Nat) -> Nat;
  var n, m: Nat; l, k: List(Nat); s, t: Tree;
  eqn take(n, []) = [];
      take(n, m |> l) = if(n == 0, [], m |> take(Int2Nat(n - 1), l));
      fib(n) = if(n < 2, n, fib(Int2Nat(n - 1)) + fib(Int2Nat(n - 2)));
      put(n, leaf) = fork(leaf, n, leaf);
      n < m -> put(n, fork(s, m, t)) = fork(put(n, s), m, t);
      n == m -> put(n, fork(s, m, t)) = fork(s, m, t);
      n > m -> put(n, fork(s, m, t)) = fork(s, m, put(n, t));
      list(leaf) = []; list(fork(s, n, t)) = list(s) ++ (n |> list(t));
      same(l, l) = #l; l != k -> same(l, k) = 0;
  act add: Nat; show: List(Nat) # Nat;
  proc P(last: List(Nat), tree: Tree) =
      sum i: Nat. (i < 3) -> add(fib(i + 3)) . P([1] ++ take(2, i |> last), put(i, tree))
    + (exists j: Nat. j in last && j > 1) -> show(list(tree), same(last, take(2, last))) . P([], leaf);
  init P([], leaf);)";

const Arguments& mixed_terms() {
  static const Arguments terms{"take(2, [fib(7), 2, fib(7)])", "list(put(2, put(fib(4), leaf)))",
                               "same(take(1, [5, 6]), [fib(5)])",
                               "exists i: Nat. i < 6 && fib(i) == 5"};
  return terms;
}

class OptionMixes : public testing::TestWithParam<const char*> {
protected:
  /// Some values of an option, or one empty one for a flag. Nothing for one that changes the task.
  Arguments values_of(const std::string& option) const {
    const std::string scratch = folder_.path() / "scratch";
    const std::map<std::string, Arguments> harmless{
        {"--max-steps", {"100000000"}},
        {"--timeout", {"600"}},
        {"--max-memory", {"64M", "1G"}},
        {"--max-states", {"100000"}},
        {"--memo", {"take", "fib", "put", "list", "same"}},
        {"--qlimit", {"0", "50"}},
        {"--strategy", {"outermost", "lazy", "innermost"}},
        {"-O", {"0", "1", "2"}},
        {"--compiler", {"llvm"}},
        {"--jobs", {"1", "2", "3"}},
        {"--format", {"mcrl2"}},
        {"--include", {folder_.path()}},
        {"--lineariser", {"-lstack"}},
        {"--relation", {"direct", "outermost"}},
        {"--stats", {scratch}},
        {"--native", {""}},
        {"--no-background", {""}},
        {"--debug-symbols", {""}},
        {"--verbose", {""}},
        {"--profile", {""}},
        {"--powers", {""}}};
    const std::set<std::string> others{"--help",  "--terms", "--quiet",  "--deadlock",   "--action",
                                       "--rules", "--steps", "--symbol", "--conditions", "--to"};
    if (harmless.contains(option)) return harmless.at(option);
    EXPECT_TRUE(others.contains(option)) << "this test does not know " << option;
    return {};
  }

  /// As its help lists them, so that a new one cannot be forgotten here.
  static Arguments options_of(const std::string& command) {
    std::istringstream help(run_setjit({command, "--help"}).out);
    Arguments options;
    for (std::string line; std::getline(help, line);) {
      if (!line.starts_with("  -")) continue;
      const bool has_long_name = line.find(",--") == 4;
      const std::size_t start = line.find(has_long_name ? "--" : "-");
      options.push_back(line.substr(start, line.find(' ', start) - start));
    }
    return options;
  }

  /// What the command must print under any options.
  std::string answer(const std::string& command, const Arguments& options) const {
    Arguments words{command, model_};
    std::string input;
    if (command == "run") words.insert(words.end(), mixed_terms().begin(), mixed_terms().end());
    if (command == "trace" || command == "match") words.push_back(mixed_terms()[1]);
    if (command == "explore") words.emplace_back("-");
    if (command == "repl") {
      for (const std::string& term : mixed_terms()) input += term + '\n';
      input += ":take 3\n:take 3\n:take 4\n";
    }
    words.insert(words.end(), options.begin(), options.end());
    const Outcome outcome = run_setjit(words, input);
    EXPECT_EQ(outcome.status, 0) << outcome;
    // The steps depend on the strategy, and the last term does not.
    return command == "trace" ? outcome.out.substr(outcome.out.rfind('\t')) : outcome.out;
  }

private:
  TempDir folder_;
  std::string model_ = folder_.write("mixed.mcrl2", mixed_model);
};

TEST_P(OptionMixes, GiveTheSameAnswers) {
  const std::string command = GetParam();
  const Arguments options = options_of(command);
  ASSERT_GE(options.size(), 3U);
  const std::string expected = answer(command, {});
  ASSERT_GT(expected.size(), 5U);
  const int mixes = test_all() ? 500 : slowed ? 2 : 12;
  for (int seed = 0; seed < mixes; ++seed) {
    Dice dice(seed);
    Arguments mix;
    for (const std::string& option : options) {
      const Arguments values = values_of(option);
      for (int times = option == "--memo" ? 3 : 1; times > 0 && !values.empty(); --times) {
        if (!dice.chance(50)) continue;
        const std::string value = dice.pick(values);
        mix.push_back(option + (value.empty() || option == "-O" ? "" : "=") + value);
      }
    }
    SCOPED_TRACE(testing::PrintToString(mix));
    EXPECT_EQ(answer(command, mix), expected);
  }
}

INSTANTIATE_TEST_SUITE_P(Command, OptionMixes,
                         testing::Values("run", "explore", "repl", "trace", "match", "check",
                                         "convert"),
                         [](const auto& info) { return std::string(info.param); });

}  // namespace
}  // namespace setjit::test
