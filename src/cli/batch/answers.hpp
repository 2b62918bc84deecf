// Answers are finished in any order, on any thread, and leave in the order of their terms.
//
// One that is early waits in memory. That memory is bounded: a worker that is far ahead, or whose
// answer is long, waits for its turn instead, and then writes straight to the output.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <stop_token>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

#include "cli/console/output.hpp"

namespace setjit::cli {

class Answers {
public:
  /// Requests `stop` when `out` fails, and takes no more answers after a stop.
  Answers(Output& out, std::stop_source stop) : out_(out), stop_(std::move(stop)) {}

  /// Waits until all answers before `index` are out, and writes a part of this one.
  bool write_part(std::uint64_t index, std::string_view text);
  /// Ends an answer with `text`. A `message` goes to standard error when the answer goes out.
  void finish(std::uint64_t index, std::string_view text, std::string message = {});

  void flush();
  /// While this is on, each answer is flushed at once.
  void set_eager(bool eager);

private:
  struct Early {
    std::string text;
    std::string message;

    std::size_t cost() const { return text.size() + message.size() + 2 * sizeof(Early); }
  };

  void emit(std::string_view text, const std::string& message);
  bool check_output();

  Output& out_;
  std::stop_source stop_;
  std::mutex mutex_;
  std::condition_variable_any advanced_;
  std::uint64_t turn_ = 0;
  std::map<std::uint64_t, Early> early_;
  std::size_t early_bytes_ = 0;
  bool eager_ = false;
};

/// One worker's stream buffer, for one answer after another.
class AnswerBuffer : public std::streambuf {
public:
  explicit AnswerBuffer(Answers& answers) : answers_(answers) {}

  void start(std::uint64_t index);
  void finish(std::string message = {});

private:
  int overflow(int character) override;
  std::string_view held() const { return {pbase(), pptr()}; }

  Answers& answers_;
  std::uint64_t index_ = 0;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{16} << 10U);
};

}  // namespace setjit::cli
