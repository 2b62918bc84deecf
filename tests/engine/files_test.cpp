// The program on whole files with known results.

#include <filesystem>
#include <sstream>
#include <string>

#include <gtest/gtest.h>

#include "support/environment.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

/// Runs a file on a native stack of 1 MiB, and compares with the `.expected` beside it.
Outcome expect_results(std::filesystem::path file, int seconds,
                       const std::string& strategy = "outermost") {
  Outcome outcome =
      run_script(R"(ulimit -s 1024 && exec timeout "$2" "$0" run "$1" --strategy "$3")",
                 {file, std::to_string(slowed ? 4 * seconds : seconds), strategy});
  EXPECT_EQ(outcome.status, 0) << file << '\n' << outcome;
  EXPECT_EQ(without_spaces(outcome.out),
            without_spaces(read_file(file.replace_extension(".expected"))))
      << file;
  return outcome;
}

TEST(Cases, GiveTheirResultsOnASmallStackInBoundedMemory) {
  SETJIT_NEED_SHARED();
  const auto files = files_in(shared_path("cases"), ".rec");
  EXPECT_GE(files.size(), 10U);
  for (const auto& file : files) {
    const bool is_deep = file.stem() == "deep";
    if (slowed && (is_deep || file.stem() == "flatmemory") && !test_all()) continue;
    const Outcome outcome = expect_results(file, 30);
    if (slowed) continue;
    EXPECT_LT(outcome.peak_bytes, (is_deep ? 3072 : 300) * mebibyte) << file;
  }
}

TEST(OwnBenchmarks, GiveTheirResults) {
  if (slowed && !test_all()) GTEST_SKIP() << "too slow under a sanitizer or an emulator";
  const auto files = files_in(source_path("bench/rules"), ".rec");
  EXPECT_GE(files.size(), 6U);
  for (const auto& file : files) {
    expect_results(file, 60, "lazy");
    // Outermost steps take too long on these; ./dev bench shows by how much.
    if (!file.stem().string().ends_with("_unsimplified")) expect_results(file, 60);
  }
}

/// Checks the benchmarks that take Maude at least `least` and fewer than `most` steps.
void expect_digests(std::uint64_t least, std::uint64_t most) {
  std::istringstream table(read_file(shared_path("rec/expected.tsv")));
  std::string name;
  std::getline(table, name);
  std::size_t checked = 0;
  std::string digest;
  for (std::uint64_t terms = 0, bytes = 0, steps = 0;
       table >> name >> terms >> bytes >> steps >> digest;) {
    if (steps < least || steps >= most) continue;
    // The default is the quick compiler, where there is one.
    for (const char* option : {"-O2", "--compiler=llvm"}) {
      const Outcome outcome = run_script(R"("$0" run "$1" "$2" | tr -d ' ' | sha256sum)",
                                         {shared_path("rec/2019/" + name + ".rec"), option});
      EXPECT_EQ(outcome.status, 0) << name << '\n' << outcome;
      EXPECT_EQ(outcome.out.substr(0, digest.size()), digest) << name << ' ' << option;
      if (slowed) break;
    }
    ++checked;
  }
  EXPECT_GT(checked, 0U);
}

constexpr std::uint64_t light_steps = 1'000'000;
constexpr std::uint64_t heavy_steps = 50'000'000;

TEST(Competition, LightBenchmarks) {
  SETJIT_NEED_SHARED();
  expect_digests(0, light_steps);
}

TEST(Competition, MiddlingBenchmarks) {
  SETJIT_NEED_SHARED();
  if (slowed && !test_all()) GTEST_SKIP() << "too slow under a sanitizer or an emulator";
  expect_digests(light_steps, heavy_steps);
}

TEST(Competition, HeavyBenchmarks) {
  SETJIT_NEED_SHARED();
  if (slowed && !test_all()) GTEST_SKIP() << "too slow under a sanitizer or an emulator";
  expect_digests(heavy_steps, UINT64_MAX);
}

}  // namespace
}  // namespace setjit::test
