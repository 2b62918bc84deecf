#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include <setjit/setjit.hpp>

#include "cli/batch/answers.hpp"
#include "cli/console/line_reader.hpp"

namespace setjit::cli {

/// One term of a batch. The worker that takes it builds it, in its own heap.
struct Question {
  std::uint64_t index = 0;
  std::string text;
  bool is_given = false;  ///< It came with the rules, and has no `text`.
  bool is_blank = false;  ///< Its line holds no term, and gets an empty answer.
  std::string source;
  std::size_t line = 1;

  Term build(Engine& engine) const;
  /// Where a message should say that the term stands.
  std::string place() const;
};

/// The terms of a batch: `operands`, then the lines of a file; or else those that came with the
/// rules. Threads may share it.
class Questions {
public:
  Questions(const Trs& trs, const std::string& rules_file, std::vector<std::string> operands,
            const std::optional<std::string>& terms_file);

  /// How many there can be at most.
  std::size_t bound() const { return lines_ ? SIZE_MAX : operands_.size() + given_count_; }
  /// Has the engine compile what they can reach, as far as they are known before the first runs.
  void compile_ahead(Engine& engine) const;
  /// False after the last. While this waits for input, `answers` are flushed as they come.
  bool next(Question& question, Answers& answers, const std::stop_token& stop);
  /// Throws the error that ended the input early, if one did.
  void check() const;

private:
  bool next_line(Question& question, Answers& answers, const std::stop_token& stop);

  Format format_;
  std::string rules_file_;
  std::vector<std::string> operands_;
  std::optional<std::filesystem::path> terms_file_;
  std::size_t given_count_ = 0;
  std::optional<LineReader> lines_;
  std::mutex mutex_;
  std::uint64_t taken_ = 0;
  std::exception_ptr failure_;
};

}  // namespace setjit::cli
