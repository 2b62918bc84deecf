// Any bytes after the header of an `.lps` file are refused with an `InputError`, or give a text
// that the reader of models accepts or refuses in turn.
#include <string>

#include "mcrl2/binary/reader.hpp"
#include "reader_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string bytes(reinterpret_cast<const char*>(data), size);
  bytes.replace(0, 5, "\0\x8B\xAF\x83\x08", 5);
  try {
    const setjit::formats::Source text = setjit::mcrl2::binary::as_text(bytes, "fuzzed");
    setjit::Trs::from_text(text.text(), {.format = setjit::Format::mcrl2});
  } catch (const setjit::InputError&) {
    return 0;
  }
  return 0;
}
