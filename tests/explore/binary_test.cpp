// mCRL2's binary `.lps` files, whole and damaged. models_test.cpp has their state spaces.

#include <string>

#include <gmock/gmock.h>

#include <setjit/setjit.hpp>

#include "engine/dice.hpp"
#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

using testing::HasSubstr;

std::string binary_model(const std::string& name) {
  return read_file(shared_path("explore/binary/" + name));
}

/// Empty where the bytes load. Any other exception, like a crash, fails the test.
std::string refusal_of(const std::string& bytes) {
  try {
    LinearProcess::from_text(bytes);
  } catch (const InputError& error) {
    return error.cause();
  }
  return {};
}

TEST(BinaryProcesses, OneThatIsCutShortIsRefused) {
  SETJIT_NEED_SHARED();
  const std::string whole = binary_model("abp.lps");
  ASSERT_EQ(refusal_of(whole), "");
  // The mark of the end is padded to a whole word.
  const std::size_t used = whole.find_last_not_of('\0');
  for (std::size_t size = 3; size <= used; size += slowed ? 41 : 1)
    EXPECT_THAT(refusal_of(whole.substr(0, size)), HasSubstr("cut short")) << size;
}

TEST(BinaryProcesses, OneThatIsDamagedLoadsOrIsRefused) {
  SETJIT_NEED_SHARED();
  Dice dice(1);
  const int rounds = test_all() ? 20'000 : slowed ? 15 : 150;
  int refused = 0;
  for (const char* name : {"abp.lps", "sets_bags.lps", "funccomp.lps", "numbers.lps"}) {
    const std::string whole = binary_model(name);
    for (int round = 0; round < rounds; ++round) {
      std::string bytes = whole;
      const std::size_t place = dice.between(5, bytes.size() - 1);
      if (dice.chance(70)) {
        bytes[place] = static_cast<char>(bytes[place] ^ (1 << dice.below(8)));
      } else {
        bytes.replace(place, dice.below(9), whole, dice.below(whole.size()), dice.below(9));
      }
      SCOPED_TRACE(std::string(name) + ", round " + std::to_string(round));
      refused += refusal_of(bytes).empty() ? 0 : 1;
    }
  }
  EXPECT_GT(refused, rounds) << "the damage is too slight to show anything";
}

TEST(BinaryProcesses, AStateSpaceIsNotTakenForOne) {
  SETJIT_NEED_SHARED();
  EXPECT_THAT(refusal_of(binary_model("abp.lts")), HasSubstr("(.lts), and no linear process"));
}

TEST(BinaryProcesses, TheirDataServesTheOtherCommands) {
  SETJIT_NEED_SHARED();
  const std::string file = shared_path("explore/binary/abp.lps");
  EXPECT_EQ(run_setjit({"run", file, "d1 == d2"}).out, "false\n");
  EXPECT_THAT(run_setjit({"repl", file}, ":transitions\n").out, HasSubstr("r1(d2)"));
}

}  // namespace
}  // namespace setjit::test
