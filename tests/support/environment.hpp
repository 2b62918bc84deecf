// What a test may ask about where and how it runs.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

namespace setjit::test {

/// True under a sanitizer or an emulator, where memory bounds mean nothing and heavy cases take too
/// long.
#if defined(SETJIT_EMULATED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool slowed = true;
#elif defined(__has_feature)
inline constexpr bool slowed = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
inline constexpr bool slowed = false;
#endif

/// True under `./dev test --all`, which asks for the slow, full-size variants.
bool test_all();

/// A path in the checkout.
std::filesystem::path source_path(std::string_view relative);
/// A path among the public test files. Call `SETJIT_NEED_SHARED()` first.
std::filesystem::path shared_path(std::string_view relative);
/// Whether those files are there. Where SETJIT_REQUIRE_SHARED is set, their absence fails the test.
bool have_shared();

std::string read_file(const std::filesystem::path& file);
/// The files in and below `folder` that end in `extension` (".rec"), sorted.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            std::string_view extension);

/// A fresh folder, removed with all that it holds.
class TempDir {
public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }
  /// Writes a file, making the folders on its way, and returns its path.
  std::filesystem::path write(std::string_view name, std::string_view contents) const;

private:
  std::filesystem::path path_;
};

}  // namespace setjit::test

#define SETJIT_NEED_SHARED()        \
  if (!setjit::test::have_shared()) \
  GTEST_SKIP() << "the public test files are not at " << setjit::test::shared_path("")
