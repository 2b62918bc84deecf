// Every `console` block of the manual is run on a terminal, and must print what it shows.
//
// The blocks of one page run in order, in one copy of docs/examples.
#include <algorithm>
#include <array>
#include <sstream>

#include <gmock/gmock.h>

#include "support/dialogue.hpp"
#include "support/program.hpp"
#include "support/samples.hpp"

namespace setjit::test {
namespace {

constexpr std::size_t prompt_size = std::string_view("setjit> ").size();

struct Transcript {
  std::string command;
  std::vector<std::string> typed;  ///< At the prompt that the command opens, each with its prompt.
  std::string shown;               ///< All that follows the command.
};

std::vector<Transcript> transcripts_in(const std::string& page) {
  std::vector<Transcript> transcripts;
  std::istringstream lines(read_file(source_path(page)));
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      transcripts.push_back({line.substr(2)});
    } else if (inside) {
      // A block that starts at the prompt goes on with the session of the block before it.
      Transcript& current = transcripts.at(transcripts.size() - 1);
      if (line.starts_with("setjit> ") || line.starts_with("   ...> "))
        current.typed.push_back(line);
      current.shown += line + '\n';
    }
  }
  return transcripts;
}

std::vector<std::string> pages_with_transcripts() {
  std::vector<std::string> pages{"README.md"};
  for (const std::filesystem::path& file : files_in(source_path("docs"), ".md")) {
    pages.push_back("docs" / file.filename());
  }
  std::erase_if(pages, [](const std::string& page) { return transcripts_in(page).empty(); });
  return pages;
}

std::string play(const Transcript& transcript, const std::filesystem::path& folder) {
  const std::string command = (transcript.typed.empty() ? "" : "exec ") + transcript.command;
  Dialogue terminal(Dialogue::Channel::terminal, {folder}, {"TERM=dumb"},
                    {"bash", "-c", R"(PATH=$(dirname "$0"):$PATH; cd "$1"; )" + command});
  const auto type = [&](const std::string& prompt, const std::string& keys) {
    terminal.await(prompt);
    terminal.await_idle();
    terminal.send(keys);
  };
  for (const std::string& line : transcript.typed) {
    type(line.substr(0, prompt_size), line.substr(prompt_size) + '\r');
  }
  if (!transcript.typed.empty()) type("setjit> ", "\x04");
  terminal.finish();
  std::string shown = terminal.transcript();
  std::erase(shown, '\r');
  return transcript.typed.empty() ? shown : shown.substr(0, shown.rfind("setjit> "));
}

/// Times and the version vary, and so do the steps of a result, which depend on the optimisations.
/// A page does not keep blanks at the end of a line.
std::string without_what_varies(const std::string& text) {
  return run_command({"sed", "-E", "-e", R"(s/\(([0-9,]+ steps?, )?[0-9.]+ [um]?s\)/(COST)/)", "-e",
                      R"(s/^setjit [0-9.]+ /setjit VERSION /)", "-e", "s/ +$//"},
                     text)
      .out;
}

bool lacks_a_program(const Transcript& transcript) {
  using Need = std::pair<const char*, const char*>;
  return std::ranges::any_of(std::array{Need{"maude -", "maude"}, Need{".svg", "dot"}},
                             [&](const Need& need) {
                               return transcript.command.find(need.first) != std::string::npos &&
                                      run_script(R"(command -v "$1")", {need.second}).status != 0;
                             });
}

class Manual : public testing::TestWithParam<std::string> {};

TEST_P(Manual, PrintsWhatItShows) {
  if (slowed && GetParam() != "docs/tutorial.md") GTEST_SKIP() << "it takes too long";
  const TempDir folder;
  copy(source_path("docs/examples"), folder.path());
  for (const Transcript& transcript : transcripts_in(GetParam())) {
    if (lacks_a_program(transcript)) continue;
    EXPECT_EQ(without_what_varies(play(transcript, folder.path())),
              without_what_varies(transcript.shown))
        << transcript.command;
  }
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual, testing::ValuesIn(pages_with_transcripts()),
                         [](const testing::TestParamInfo<std::string>& page) {
                           std::string name = std::filesystem::path(page.param).stem();
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Examples, ThereIsOneInEachFormatAndEachLoads) {
  for (const char* ending : {".rules", ".rec", ".ari", ".trs", ".mcrl2"}) {
    const std::vector<std::filesystem::path> files = files_in(source_path("docs/examples"), ending);
    EXPECT_FALSE(files.empty()) << ending;
    for (const std::filesystem::path& file : files) {
      EXPECT_EQ(run_setjit({"convert", file}).status, 0) << file;
    }
  }
}

}  // namespace
}  // namespace setjit::test
