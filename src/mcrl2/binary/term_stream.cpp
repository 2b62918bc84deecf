#include "mcrl2/binary/term_stream.hpp"

#include <algorithm>
#include <bit>
#include <sstream>
#include <utility>

#include <setjit/error.hpp>

#include "formats/text/source.hpp"

namespace setjit::mcrl2::binary {
namespace {

constexpr std::string_view stream_magic{"\0\x8B\xAF", 3};
constexpr std::size_t stream_header_size = stream_magic.size() + 2;
/// mCRL2 202307 wrote the first, and 202407 to 202607 the second. They differ only in the terms
/// that stand for numbers.
constexpr unsigned oldest_stream_version = 0x8307;
constexpr unsigned newest_stream_version = 0x8308;

enum class Packet : std::uint8_t { symbol, shared_term, item, integer_item };

/// No packet declares the first symbol. A term with it ends the stream, so no term keeps it, and it
/// can serve the integers that are items, which come without a symbol.
constexpr std::size_t undeclared_symbol = 0;
constexpr std::string_view integer_symbol_name = "<aterm_int>";

}  // namespace

bool is_term_stream(std::string_view bytes) { return bytes.starts_with(stream_magic); }

std::optional<std::string> foreign_version(std::string_view bytes) {
  if (!is_term_stream(bytes) || bytes.size() < stream_header_size) return std::nullopt;
  unsigned version = 0;
  for (const char byte : bytes.substr(stream_magic.size(), 2))
    version = version << 8U | static_cast<unsigned char>(byte);
  if (version >= oldest_stream_version && version <= newest_stream_version) return std::nullopt;
  std::ostringstream text;
  text << "0x" << std::hex << version;
  return text.str();
}

TermStream::TermStream(std::string_view bytes, std::string file)
    : bytes_(bytes), file_(std::move(file)), position_(8 * stream_header_size) {
  if (!is_term_stream(bytes)) fail("this is no binary file of mCRL2's");
  if (const auto version = foreign_version(bytes)) {
    fail("this is version " + *version +
         " of mCRL2's binary format, and only the files of mCRL2 202307 to 202607 are read");
  }
  symbols_.push_back({.name = std::string(integer_symbol_name), .is_integer = true});
}

std::uint64_t TermStream::read_bits(unsigned count) {
  if (position_ + count > 8 * bytes_.size())
    fail("the file is cut short or damaged: it ends in the middle of its terms");
  std::uint64_t value = 0;
  while (count > 0) {
    const unsigned unread = 8 - position_ % 8;
    const unsigned taken = std::min(count, unread);
    const unsigned byte = static_cast<unsigned char>(bytes_[position_ / 8]);
    value = value << taken | (byte >> (unread - taken) & ((1U << taken) - 1));
    position_ += taken;
    count -= taken;
  }
  return value;
}

// Seven bits in each byte, the lowest first. The eighth says that more follow.
std::uint64_t TermStream::read_integer() {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    const std::uint64_t byte = read_bits(8);
    const std::uint64_t bits = byte % 128;
    if (bits << shift >> shift != bits) break;
    value |= bits << shift;
    if (byte < 128) return value;
  }
  fail_damaged("a number has more than 64 bits");
}

std::size_t TermStream::read_index(std::size_t count) {
  const std::size_t index = read_bits(static_cast<unsigned>(std::bit_width(count)));
  if (index >= count) fail_damaged("a term refers to something that the file has not defined");
  return index;
}

void TermStream::read_symbol() {
  Symbol& symbol = symbols_.emplace_back();
  for (std::uint64_t size = read_integer(); size > 0; --size)
    symbol.name += static_cast<char>(read_bits(8));
  symbol.arity = read_integer();
  symbol.is_integer = symbol.name == integer_symbol_name;
  if (symbol.is_integer) symbol.arity = 0;
}

StreamTerm TermStream::read_term(std::size_t symbol) {
  const StreamTerm term{terms_.size()};
  if (!term) fail("the file has too many terms");
  terms_.push_back({symbol, symbols_[symbol].is_integer ? read_integer() : arguments_.size()});
  for (std::uint64_t i = 0; i < symbols_[symbol].arity; ++i)
    arguments_.push_back(shared_[read_index(shared_.size())]);
  return term;
}

StreamTerm TermStream::next() {
  while (true) {
    const auto packet = static_cast<Packet>(read_bits(2));
    if (packet == Packet::integer_item) return read_term(undeclared_symbol);
    if (packet == Packet::symbol) {
      read_symbol();
      continue;
    }
    const std::size_t symbol = read_index(symbols_.size());
    if (symbol == undeclared_symbol) return {};
    const StreamTerm term = read_term(symbol);
    if (packet == Packet::item) return term;
    shared_.push_back(term);
  }
}

StreamTerm TermStream::item() {
  const StreamTerm term = next();
  if (!term) fail_damaged("its terms end too early");
  return term;
}

std::uint64_t TermStream::count() {
  const StreamTerm term = item();
  const std::optional<std::uint64_t> value = integer(term);
  if (!value) fail_expecting("a count", term);
  return *value;
}

std::vector<StreamTerm> TermStream::counted_items() {
  std::vector<StreamTerm> items;
  for (std::uint64_t left = count(); left > 0; --left) items.push_back(item());
  return items;
}

std::span<const StreamTerm> TermStream::arguments(StreamTerm term) const {
  const auto [symbol, first] = entry(term);
  if (symbols_[symbol].is_integer) return {};
  return std::span(arguments_).subspan(first, symbols_[symbol].arity);
}

std::optional<std::uint64_t> TermStream::integer(StreamTerm term) const {
  const auto [symbol, value] = entry(term);
  return symbols_[symbol].is_integer ? std::optional(value) : std::nullopt;
}

std::span<const StreamTerm> TermStream::parts(StreamTerm term, std::string_view symbol,
                                              std::size_t arity) const {
  if (!is(term, symbol, arity)) fail_expecting(formats::quote(symbol), term);
  return arguments(term);
}

std::vector<StreamTerm> TermStream::elements(StreamTerm list) const {
  std::vector<StreamTerm> found;
  for (; is(list, "<list_constructor>", 2); list = arguments(list).back())
    found.push_back(arguments(list).front());
  if (!is(list, "<empty_list>", 0)) fail_expecting("a list", list);
  return found;
}

void TermStream::fail(const std::string& cause) const { throw InputError(file_, 0, 0, cause); }

void TermStream::fail_expecting(std::string_view what, StreamTerm found) const {
  fail("the file is damaged: expected " + std::string(what) + ", found " +
       formats::quote(name(found)));
}

void TermStream::fail_damaged(std::string_view what) const {
  fail("the file is damaged near byte " + std::to_string(position_ / 8) + ": " + std::string(what));
}

}  // namespace setjit::mcrl2::binary
