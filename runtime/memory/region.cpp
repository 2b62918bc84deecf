#include "runtime/memory/region.hpp"

#include <cstdint>
#include <new>

#include <sys/mman.h>

#include "runtime/arch/processor.hpp"

namespace setjit::runtime {
namespace {

void advise(const void* begin, const void* end, int advice) {
  const std::uintptr_t page = arch::page_bytes();
  const std::uintptr_t first = (reinterpret_cast<std::uintptr_t>(begin) + page - 1) & ~(page - 1);
  const std::uintptr_t last = reinterpret_cast<std::uintptr_t>(end) & ~(page - 1);
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, advice);
}

}  // namespace

Region::Region(std::size_t bytes) : size_(bytes) {
  void* const address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();
  begin_ = static_cast<std::byte*>(address);
  // Where large pages are the default, the first touch would cost a small engine 2 MiB a region.
  advise(begin_, begin_ + size_, MADV_NOHUGEPAGE);
}

Region::~Region() {
  if (begin_ != nullptr) munmap(begin_, size_);
}

void Region::release(const void* begin, const void* end) { advise(begin, end, MADV_DONTNEED); }

void Region::prefer_large_pages(const void* begin, const void* end) {
  advise(begin, end, MADV_HUGEPAGE);
}

}  // namespace setjit::runtime
