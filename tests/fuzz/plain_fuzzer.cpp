#include "reader_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  setjit::fuzz::check_reader(setjit::Format::plain, data, size);
  return 0;
}
