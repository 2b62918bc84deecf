// A built-in type and its operation, defined wholly in this file.
#include <algorithm>
#include <cstring>
#include <string>

#include <gmock/gmock.h>

#include "library/access.hpp"
#include "runtime/builtins/literals.hpp"
#include "runtime/builtins/table.hpp"

namespace setjit::test {
namespace {

using runtime::ValueType;

std::string unpacked_text(ValueType::Bits bits) {
  const auto* const bytes = reinterpret_cast<const char*>(bits.data());
  return {bytes, strnlen(bytes, bits.size_bytes())};
}

std::vector<std::uint64_t> packed_text(std::string_view literal) {
  std::vector<std::uint64_t> bits((literal.size() + 7) / 8);
  std::ranges::copy(literal, reinterpret_cast<char*>(bits.data()));
  return bits;
}

const ValueType strings{
    .tag = 1,
    .is_literal = [](std::string_view text) { return text.starts_with('_'); },
    .bits_of = packed_text,
    .text_of = unpacked_text,
    .is_less = [](ValueType::Bits a,
                  ValueType::Bits b) { return unpacked_text(a) < unpacked_text(b); }};

const runtime::Builtin concatenation{
    .compute = [](std::span<const runtime::Word> arguments, runtime::Workspace& workspace) {
      const auto left = runtime::bits_of(strings, arguments[0]);
      const auto right = runtime::bits_of(strings, arguments[1]);
      if (!left || !right) return runtime::no_answer;
      std::string text = unpacked_text(*left);
      text.pop_back();
      return runtime::make_value(
          strings, packed_text(unpacked_text(*left) + unpacked_text(*right).substr(1)), workspace);
    }};

/// The string ab is written `_ab`. The plain format reads that as a name, which is made a literal
/// here.
Trs rules_with_strings() {
  detail::Specification read = detail::Access::specification(Trs::from_text(R"(
    vars x, y
    symbols join/2 before/2 yes/0 no/0 _a/0 _b/0 _ab/0 _abababababababab/0
    name(_ab) -> short
    name(_abababababababab) -> long
    name(x) -> other(x)
    double(x) -> join(x, x)
    same(x, x) -> yes
    same(x, y) -> no)"));
  runtime::Signature& signature = read.rules.signature;
  signature.add_sort({.name = "String", .type = &strings});
  for (std::uint32_t i = 0; i < signature.symbol_count(); ++i) {
    runtime::SymbolInfo& symbol = signature.edit(runtime::Symbol{i});
    symbol.distinct = symbol.literal = strings.is_literal(symbol.name);
  }
  signature.edit(signature.named("join").front()).builtin = &concatenation;
  signature.edit(signature.named("before").front()).builtin = &runtime::builtins::less;
  signature.set_truth_values(signature.named("yes").front(), signature.named("no").front());
  return detail::Access::trs(std::move(read));
}

TEST(ValueTypes, OneThatIsDefinedOutsideTheEngineIsMatchedComparedAndPrinted) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::lazy, Strategy::innermost}) {
    Engine engine = Engine::load(rules_with_strings(), {.strategy = strategy});
    const auto answer = [&](std::string_view term) { return engine.normalize(engine.parse(term)); };
    EXPECT_EQ(answer("name(join(_a, _b))").to_string(), "short");
    EXPECT_EQ(answer("name(double(double(double(_ab))))").to_string(), "long");
    EXPECT_EQ(answer("name(double(_ab))").to_string(), "other(_abab)");
    EXPECT_EQ(answer("same(join(_a, _b), _ab)").to_string(), "yes");
    EXPECT_EQ(answer("same(join(_b, _a), _ab)").to_string(), "no");
    EXPECT_EQ(answer("before(join(_a, _b), _b)").to_string(), "yes");
    EXPECT_EQ(answer("before(_b, double(_a))").to_string(), "no");
    EXPECT_EQ(answer("join(_a, short)").to_string(), "join(_a, short)");
    EXPECT_EQ(answer("join(_a, _b)"), engine.parse("_ab"));
    EXPECT_FALSE(engine.parse("_ab").is_number());
  }
}

}  // namespace
}  // namespace setjit::test
