#include "runtime/builtins/strings.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstring>
#include <vector>

#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/literals.hpp"

namespace setjit::runtime {
namespace {

constexpr std::string_view escaped_characters = "\"\\\n\r\t";
constexpr std::string_view escape_letters = "\"\\nrt";

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

Word count_characters(std::string_view text) {
  return small(std::ranges::count_if(text, starts_character));
}

// The bits of a string are its size in bytes, its length as a term, and then the bytes, filled up
// with zeros. Where size and length agree, a character's place is that of its byte.
std::vector<Word> pack_string(std::string_view first, std::string_view second = {}) {
  const std::size_t size = first.size() + second.size();
  std::vector<Word> bits(2 + (size + sizeof(Word) - 1) / sizeof(Word));
  char* const bytes = reinterpret_cast<char*>(bits.data() + 2);
  std::ranges::copy(second, std::ranges::copy(first, bytes).out);
  bits[0] = size;
  bits[1] = count_characters({bytes, size});
  return bits;
}

std::string_view unpack_string(ValueType::Bits bits) {
  return {reinterpret_cast<const char*>(bits.data() + 2), bits.front()};
}

Word make_joined(std::string_view first, std::string_view second, Workspace& workspace) {
  const std::size_t size = first.size() + second.size();
  workspace.admit(size, 3 * size);
  return make_value(string_type, pack_string(first, second), workspace);
}

/// The size of the first `count` characters, or of all where there are fewer.
std::size_t size_of_characters(std::string_view text, std::uint64_t count) {
  std::size_t size = 0;
  while (size < text.size() && (!starts_character(text[size]) || count-- > 0)) ++size;
  return size;
}

/// In UTF-8. Nothing where no character has that code.
std::optional<std::string> encode_character(std::uint64_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return std::nullopt;
  if (code < 0x80) return std::string(1, static_cast<char>(code));
  std::string bytes(code < 0x800 ? 2 : code < 0x10000 ? 3 : 4, '\0');
  for (std::size_t i = bytes.size() - 1; i > 0; --i, code >>= 6U) {
    bytes[i] = static_cast<char>(0x80U | (code & 0x3FU));
  }
  bytes[0] = static_cast<char>((0xF00U >> bytes.size()) | code);
  return bytes;
}

/// Takes what follows a backslash off `rest`, and gives the character that it stands for.
std::optional<std::string> take_escape(std::string_view& rest) {
  if (const std::size_t known = escape_letters.find(rest.front()); known != std::string::npos) {
    rest.remove_prefix(1);
    return std::string(1, escaped_characters[known]);
  }
  if (!rest.starts_with("u{")) return std::nullopt;
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(rest.begin() + 2, rest.end(), code, 16);
  if (error != std::errc() || end == rest.end() || *end != '}') return std::nullopt;
  rest = {end + 1, rest.end()};
  return encode_character(code);
}

/// Nothing for a term that is no natural number. A long one is as good as the largest.
std::optional<std::uint64_t> count_of(Word term) {
  if (!Integer::is(term) || IntegerView(term).sign() < 0) return std::nullopt;
  return is_small(term) ? small_value(term) : largest_small;
}

Word join_strings(std::span<const Word> operands, Workspace& workspace) {
  const auto first = string_of(operands[0]);
  const auto second = string_of(operands[1]);
  return first && second ? make_joined(*first, *second, workspace) : no_answer;
}

Word length_of_string(std::span<const Word> operands, Workspace& /*unused*/) {
  const auto bits = bits_of(string_type, operands[0]);
  return bits ? (*bits)[1] : no_answer;
}

Word take_substring(std::span<const Word> operands, Workspace& workspace) {
  const auto text = string_of(operands[0]);
  const auto start = count_of(operands[1]);
  const auto count = count_of(operands[2]);
  if (!text || !start || !count) return no_answer;
  if (small_value(length_of_string(operands, workspace)) == std::ssize(*text)) {
    return make_string(text->substr(std::min(*start, text->size()), *count), workspace);
  }
  workspace.admit(text->size(), 0);
  const std::string_view rest = text->substr(size_of_characters(*text, *start));
  return make_string(rest.substr(0, size_of_characters(rest, *count)), workspace);
}

// `memmem` takes linear time, where `std::string_view::find` may take quadratic.
Word find_in_string(std::span<const Word> operands, Workspace& workspace) {
  const auto text = string_of(operands[0]);
  const auto wanted = string_of(operands[1]);
  if (!text || !wanted) return no_answer;
  workspace.admit(text->size(), 0);
  const auto* const found =
      static_cast<const char*>(memmem(text->data(), text->size(), wanted->data(), wanted->size()));
  return found == nullptr ? small(-1) : count_characters(text->substr(0, found - text->data()));
}

Word code_of_character(std::span<const Word> operands, Workspace& /*unused*/) {
  const auto text = string_of(operands[0]);
  if (!text || text->empty() || size_of_characters(*text, 1) != text->size()) return no_answer;
  const auto lead = static_cast<unsigned char>(text->front());
  std::uint32_t code = lead & (0x7FU >> static_cast<unsigned>(std::countl_one(lead)));
  for (const char byte : text->substr(1)) {
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  return small(code);
}

Word character_of_code(std::span<const Word> operands, Workspace& workspace) {
  const auto code = count_of(operands[0]);
  const auto bytes = code ? encode_character(*code) : std::nullopt;
  return bytes ? make_string(*bytes, workspace) : no_answer;
}

}  // namespace

const ValueType string_type{
    .tag = 3,
    .is_literal = [](std::string_view text) { return text.starts_with('"'); },
    .bits_of =
        [](std::string_view literal) {
          std::size_t mistake = 0;
          return pack_string(unquote(literal, mistake).value_or(""));
        },
    .text_of = [](ValueType::Bits bits) { return string_literal(unpack_string(bits)); },
    .is_less = [](ValueType::Bits a,
                  ValueType::Bits b) { return unpack_string(a) < unpack_string(b); }};

std::string string_literal(std::string_view characters) {
  std::string literal = "\"";
  for (const char c : characters) {
    if (const std::size_t known = escaped_characters.find(c); known != std::string::npos) {
      literal += {'\\', escape_letters[known]};
    } else if (static_cast<unsigned char>(c) < ' ' || c == 0x7F) {
      std::array<char, 2> digits{};
      char* const end = std::to_chars(digits.begin(), digits.end(), +c, 16).ptr;
      literal.append("\\u{").append(digits.begin(), end).append("}");
    } else {
      literal += c;
    }
  }
  return literal + '"';
}

std::optional<std::string> unquote(std::string_view literal, std::size_t& mistake) {
  std::string characters;
  for (std::string_view rest = literal.substr(1, literal.size() - 2);;) {
    const std::size_t backslash = rest.find('\\');
    characters += rest.substr(0, backslash);
    if (backslash == std::string_view::npos) return characters;
    mistake = rest.data() + backslash - literal.data();
    rest.remove_prefix(backslash + 1);
    const auto character = rest.empty() ? std::nullopt : take_escape(rest);
    if (!character) return std::nullopt;
    characters += *character;
  }
}

std::optional<std::string_view> string_of(Word term) {
  const auto bits = bits_of(string_type, term);
  return bits ? std::optional(unpack_string(*bits)) : std::nullopt;
}

Word make_string(std::string_view characters, Workspace& workspace) {
  return make_joined(characters, {}, workspace);
}

const Builtin strings::join{.compute = join_strings};
const Builtin strings::length{.compute = length_of_string};
const Builtin strings::substring{.compute = take_substring};
const Builtin strings::find{.compute = find_in_string};
const Builtin strings::code{.compute = code_of_character};
const Builtin strings::character{.compute = character_of_code};

}  // namespace setjit::runtime
