#include "formats/reading.hpp"
#include "support/environment.hpp"

namespace setjit::test {
namespace {

using testing::EndsWith;

TEST(InputSize, ADeepTermIsReadAndPrinted) {
  const std::size_t depth = test_all() ? 5'000'000 : slowed ? 30'000 : 300'000;
  const std::string call = repeated("plus(", depth) + "zero" + repeated(", zero)", depth);
  EXPECT_TRUE(reprinted(Trs::from_text(naturals), call) == call);
  const std::string nested = repeated("(s ", depth) + "x" + repeated(")", depth);
  EXPECT_TRUE(reprinted(Trs::from_text("(format TRS) (fun s 1)"), nested) == nested);
}

TEST(InputSize, NoCounterWrapsAtSixteenBits) {
  const int count = slowed ? 700 : 70'000;
  std::string variables;
  std::string rule = "f(c";
  for (int i = 0; i < count; ++i) {
    variables += " x" + std::to_string(i);
    rule += ", c" + std::to_string(i) + "(x" + std::to_string(i) + ')';
  }
  rule += ") -> x" + std::to_string(count - 1);
  const Trs trs = Trs::from_text("(VAR" + variables + ") (RULES " + rule + ')');
  EXPECT_EQ(contents(trs).rules.signature.symbol_count(), count + 2U);
  const Trs in_ari = Trs::from_text(trs.to_text(Format::ari));
  EXPECT_TRUE(rules_of(Trs::from_text(in_ari.to_text(Format::rec))) == Lines{rule});
}

TEST(InputSize, IsRefusedPastTheStatedLimits) {
  for (const char* arity : {"1000001", "4294967297", "99999999999999999999999"}) {
    EXPECT_EQ(refusal("(format TRS) (fun f " + std::string(arity) + ')'),
              "1:21: the limit of 1000000 arguments to a symbol is exceeded");
  }
  const TempDir folder;
  const auto sparse = folder.write("large.rec", "");
  resize_file(sparse, (std::uintmax_t{1} << 30U) + 1);
  EXPECT_EQ(mistake_in([&] { Trs::from_file(sparse); }),
            "0:0: the limit of 1073741824 bytes in a file is exceeded");
  if (slowed) return;

  EXPECT_EQ(refusal("(RULES f(" + repeated("a,", 1'000'000) + "a) -> a)"),
            "1:8: the limit of 1000000 arguments to a symbol is exceeded");
  std::string wide = "(format TRS)";
  for (int i = 0; i < 17; ++i) wide += "\n(fun f" + std::to_string(i) + " 1000000)";
  EXPECT_EQ(refusal(wide),
            "18:6: the limit of 16000000 arguments of all symbols together is exceeded");
  EXPECT_EQ(refusal("(RULES\n" + repeated("a->b\n", 1'000'001) + ')'),
            "1000002:1: the limit of 1000000 rules is exceeded");
  if (!test_all()) return;

  std::string many = "(format TRS)";
  for (int i = 0; i <= 1'000'000; ++i) many += "(fun c" + std::to_string(i) + " 0)";
  EXPECT_THAT(refusal(many), EndsWith("the limit of 1000000 symbols is exceeded"));
}

TEST(InputSize, PrintingEndsOnAFailedStream) {
  const Trs trs = Trs::from_text(naturals);
  const runtime::Signature& signature = contents(trs).rules.signature;
  automaton::TermPool pool;
  automaton::TermId astronomic = pool.apply(signature.named("zero").front());
  for (int i = 0; i < 100; ++i) {
    astronomic = pool.apply(signature.named("plus").front(), {astronomic, astronomic});
  }
  struct Full : std::streambuf {
  } full;
  std::ostream out(&full);
  contents(trs).syntax->print_term(out, automaton::PoolView(signature, pool), astronomic.index());
  EXPECT_TRUE(out.bad());
}

}  // namespace
}  // namespace setjit::test
