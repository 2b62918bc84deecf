// The lines typed at the prompt, and the file that keeps them, which several prompts may share.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include <histedit.h>

namespace setjit::cli {

class InputHistory {
public:
  using Entries = std::unique_ptr<History, void (*)(History*)>;

  /// Warns where the file holds something else, which is then left alone.
  InputHistory();

  History* entries() const { return entries_.get(); }
  /// Also adds it to the file at once.
  void add(const std::string& entry);

private:
  std::filesystem::path file_;
  Entries entries_;
};

}  // namespace setjit::cli
