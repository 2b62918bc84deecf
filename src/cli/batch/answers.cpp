#include "cli/batch/answers.hpp"

#include "cli/console/terminal.hpp"

namespace setjit::cli {
namespace {

constexpr std::size_t longest_early_answer = std::size_t{4} << 20U;
constexpr std::size_t most_early_bytes = std::size_t{16} << 20U;

}  // namespace

bool Answers::write_part(std::uint64_t index, std::string_view text) {
  std::unique_lock lock(mutex_);
  advanced_.wait(lock, stop_.get_token(), [&] { return turn_ == index; });
  if (stop_.stop_requested()) return false;
  out_ << text;
  return check_output();
}

void Answers::finish(std::uint64_t index, std::string_view text, std::string message) {
  std::unique_lock lock(mutex_);
  const auto has_room = [&] { return turn_ == index || early_bytes_ < most_early_bytes; };
  if (!has_room()) advanced_.wait(lock, stop_.get_token(), has_room);
  if (stop_.stop_requested()) return;
  if (turn_ != index) {
    const auto added = early_.emplace(index, Early{std::string(text), std::move(message)}).first;
    early_bytes_ += added->second.cost();
    return;
  }
  emit(text, message);
  for (auto next = early_.begin(); next != early_.end() && next->first == turn_;) {
    emit(next->second.text, next->second.message);
    early_bytes_ -= next->second.cost();
    next = early_.erase(next);
  }
  if (eager_ || out_.is_terminal()) out_.flush();
  check_output();
  advanced_.notify_all();
}

void Answers::flush() {
  const std::scoped_lock lock(mutex_);
  out_.flush();
  check_output();
}

void Answers::set_eager(bool eager) {
  {
    const std::scoped_lock lock(mutex_);
    eager_ = eager;
  }
  if (eager) flush();
}

void Answers::emit(std::string_view text, const std::string& message) {
  if (!message.empty()) {
    out_.flush();
    report(message);
  }
  out_ << text;
  ++turn_;
}

bool Answers::check_output() {
  if (out_.fail()) stop_.request_stop();
  return !out_.fail();
}

void AnswerBuffer::start(std::uint64_t index) {
  index_ = index;
  setp(buffer_.data(), buffer_.data() + buffer_.size());
}

void AnswerBuffer::finish(std::string message) {
  answers_.finish(index_, held(), std::move(message));
}

int AnswerBuffer::overflow(int character) {
  const std::size_t size = held().size();
  if (size < longest_early_answer) {
    buffer_.resize(2 * size);
    start(index_);
    pbump(static_cast<int>(size));
  } else if (answers_.write_part(index_, held())) {
    start(index_);
  } else {
    return EOF;
  }
  return character == EOF ? 0 : sputc(static_cast<char>(character));
}

}  // namespace setjit::cli
