#include "mcrl2/binary/data_terms.hpp"

#include <bitset>
#include <cstdint>

#include <gmpxx.h>

namespace setjit::mcrl2::binary {
namespace {

bool is_call_of(const FunctionCall& call, std::string_view name, std::size_t arity) {
  return call.arguments.size() == arity && call.name == name;
}

/// `@cDub(b, p)` is 2p + b.
bool appends_bit(const FunctionCall& call) { return is_call_of(call, "@cDub", 2); }
/// `@concat_digit(p, w)` is 2^64 p + w.
bool appends_word(const FunctionCall& call) { return is_call_of(call, "@concat_digit", 2); }
bool keeps_value(const FunctionCall& call) {
  return call.arguments.size() == 1 &&
         (call.name == "@most_significant_digit" || call.name == "@most_significant_digitNat");
}

}  // namespace

DataTerms::DataTerms(const TermStream& stream) : stream_(stream) {
  numerals_.reserve(stream.size());
  while (numerals_.size() < stream.size())
    numerals_.push_back(classify(StreamTerm{numerals_.size()}));
}

std::optional<SortedName> DataTerms::function(StreamTerm term) const {
  if (!stream_.is(term, "OpIdNoIndex", 2)) return std::nullopt;
  return SortedName{stream_.name(stream_.arguments(term).front()), stream_.arguments(term).back()};
}

std::optional<SortedName> DataTerms::variable(StreamTerm term) const {
  if (!stream_.is(term, "DataVarId", 2) && !stream_.is(term, "DataVarIdNoIndex", 2))
    return std::nullopt;
  return SortedName{stream_.name(stream_.arguments(term).front()), stream_.arguments(term).back()};
}

std::span<const StreamTerm> DataTerms::application(StreamTerm term) const {
  const std::span<const StreamTerm> parts = stream_.arguments(term);
  return parts.size() > 1 && stream_.name(term) == "DataAppl" ? parts : parts.first(0);
}

std::optional<FunctionCall> DataTerms::call(StreamTerm term) const {
  const std::span<const StreamTerm> parts = application(term);
  const std::optional<SortedName> head = function(parts.empty() ? term : parts.front());
  if (!head) return std::nullopt;
  return FunctionCall{*head, parts.empty() ? parts : parts.subspan(1)};
}

std::string_view DataTerms::constant(StreamTerm term) const {
  const std::optional<SortedName> found = function(term);
  return found ? found->name : std::string_view();
}

DataTerms::Numeral DataTerms::classify(StreamTerm term) const {
  if (const auto word = stream_.integer(term))
    return *word == 0 ? Numeral::zero : Numeral::positive;
  const std::optional<FunctionCall> made = call(term);
  if (!made) return Numeral::none;
  if (is_call_of(*made, "@c0", 0)) return Numeral::zero;
  if (is_call_of(*made, "@c1", 0)) return Numeral::positive;
  if (made->arguments.empty()) return Numeral::none;
  const StreamTerm first = made->arguments.front();
  const StreamTerm last = made->arguments.back();
  const auto is_positive = [&](StreamTerm part) {
    return numerals_[part.index()] == Numeral::positive;
  };
  if (keeps_value(*made) && stream_.integer(first)) return numerals_[first.index()];
  const bool is_bit = constant(first) == "true" || constant(first) == "false";
  const bool is_longer = (appends_bit(*made) && is_bit && is_positive(last)) ||
                         (appends_word(*made) && is_positive(first) && stream_.integer(last));
  return is_longer ? Numeral::positive : Numeral::none;
}

const std::string& DataTerms::decimal(StreamTerm numeral) {
  std::string& text = decimals_[numeral];
  if (!text.empty()) return text;
  std::vector<unsigned char> bits;  // The lowest first.
  const auto add_word = [&](StreamTerm word) {
    const std::bitset<64> value(*stream_.integer(word));
    for (std::size_t i = 0; i < value.size(); ++i) bits.push_back(value[i] ? 1 : 0);
  };
  std::optional<FunctionCall> made;
  while ((made = call(numeral)) && !made->arguments.empty()) {
    if (appends_bit(*made)) bits.push_back(constant(made->arguments.front()) == "true" ? 1 : 0);
    if (appends_word(*made)) add_word(made->arguments.back());
    numeral = appends_bit(*made) ? made->arguments.back() : made->arguments.front();
  }
  if (made) {
    bits.push_back(made->name == "@c1" ? 1 : 0);
  } else {
    add_word(numeral);
  }
  mpz_class value;
  constexpr std::size_t unused_bits = 7;
  mpz_import(value.get_mpz_t(), bits.size(), -1, 1, 0, unused_bits, bits.data());
  return text = value.get_str();
}

}  // namespace setjit::mcrl2::binary
