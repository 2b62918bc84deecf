#include <string>

#include <gtest/gtest.h>

#include <setjit/setjit.hpp>

#include "support/environment.hpp"

namespace setjit::test {
namespace {

// Every table grows many times while the threads read it: those of values, inner nodes and roots.
TEST(Threads, ASearchGivesTheSameOnAnyNumberOfThem) {
  const std::size_t length = slowed ? 9 : 12;
  LinearProcess process = LinearProcess::from_text(
      "act push: Bool; turn: Nat;"
      "proc P(l: List(Bool), a, b, c, d, e, f: Nat) ="
      "    sum x: Bool . (#l < " +
      std::to_string(length) +
      ") -> push(x) . P(l = x |> l)"
      "  + turn(a) . P(a = f, f = a);"
      "init P([], 0, 0, 0, 0, 0, 1);");
  const auto transcript = [&](std::size_t jobs) {
    std::string text;
    const auto add = [&](std::uint64_t source, std::string_view label, std::uint64_t target) {
      text.append(std::to_string(source)).append(label).append(std::to_string(target)) += '\n';
    };
    const SearchResult result = process.search({.jobs = jobs, .on_transition = add});
    EXPECT_EQ(result.statistics.states, 2 * ((std::size_t{2} << length) - 1));
    return text;
  };
  const std::string on_four = transcript(4);
  EXPECT_TRUE(on_four == transcript(1));
}

}  // namespace
}  // namespace setjit::test
