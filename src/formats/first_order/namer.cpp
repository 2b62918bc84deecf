#include "formats/first_order/namer.hpp"

#include "formats/text/lexer.hpp"

namespace setjit::formats {

std::string spell_out(std::string_view name, char mark) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string spelled;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (is_word_character(c)) {
      spelled += c == '_' ? mark : c;
    } else {
      spelled += {mark, digits[byte >> 4U], digits[byte & 0xFU]};
    }
  }
  return spelled;
}

std::string Namer::name_for(const std::string& wish) {
  const bool is_name = spelling_.is_name(wish);
  if (is_name && !std::exchange(names_[wish].given, true)) return wish;
  const std::string stem = is_name ? wish : spelling_.respell(wish);
  for (std::string name = stem;;
       name = stem + spelling_.separator + std::to_string(++names_[stem].suffix)) {
    if (spelling_.is_name(name) && names_.try_emplace(name, Use{.given = true}).second) return name;
  }
}

}  // namespace setjit::formats
