#include "cli/console/line_reader.hpp"

#include <algorithm>

#include <fcntl.h>
#include <poll.h>

#include <setjit/error.hpp>

#include "formats/text/encoding.hpp"
#include "formats/text/source.hpp"

namespace setjit::cli {

LineReader::LineReader(const std::string& path)
    : name_(path == "-" ? "<stdin>" : path),
      file_(path == "-" ? -1 : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (path != "-" && !file_) {
    throw InputError(name_, 0, 0, "cannot read the file: " + formats::system_message());
  }
}

bool LineReader::next(std::string& line, const std::stop_token& stop,
                      const std::function<void()>& before_waiting) {
  std::size_t end = find_line_end(start_);
  while (end == std::string::npos && !ended_) {
    buffer_.erase(0, std::exchange(start_, 0));
    std::size_t searched = buffer_.size();
    if (!await_input(stop, before_waiting)) return false;
    read_block();
    if (line_number_ == 0 && formats::is_wide(buffer_)) {
      // UTF-16 cannot be cut at line ends before it is decoded, so it alone is read whole.
      if (!ended_) continue;
      buffer_ = formats::decode(std::move(buffer_));
      searched = 0;
    }
    end = find_line_end(searched);
  }
  if (start_ >= buffer_.size()) return false;
  end = std::min(end, buffer_.size());
  line.assign(buffer_, start_, end - start_);
  after_return_ = end < buffer_.size() && buffer_[end] == '\r';
  if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
  start_ = end + 1;
  ++line_number_;
  return true;
}

std::size_t LineReader::find_line_end(std::size_t from) {
  if (start_ < buffer_.size() && std::exchange(after_return_, false) && buffer_[start_] == '\n') {
    from = ++start_;
  }
  for (; from < buffer_.size(); ++from) {
    if (buffer_[from] == '\n' || buffer_[from] == '\r') return from;
  }
  return std::string::npos;
}

bool LineReader::await_input(const std::stop_token& stop,
                             const std::function<void()>& before_waiting) const {
  constexpr int stop_check_milliseconds = 50;
  pollfd input{.fd = descriptor(), .events = POLLIN};
  if (poll(&input, 1, 0) > 0) return true;
  if (before_waiting) before_waiting();
  while (!stop.stop_requested()) {
    if (poll(&input, 1, stop.stop_possible() ? stop_check_milliseconds : -1) > 0) return true;
  }
  return false;
}

void LineReader::read_block() {
  constexpr std::size_t block_size = std::size_t{16} << 10U;
  const std::size_t held = buffer_.size();
  if (held > formats::file_size_limit.most) {
    throw InputError(name_, line_number_ + 1, 1, "the line is longer than the limit of 1 GiB");
  }
  buffer_.resize(held + block_size);
  const ssize_t size = read(descriptor(), &buffer_[held], block_size);
  if (size < 0 && errno != EINTR && errno != EAGAIN) {
    throw InputError(name_, 0, 0, "cannot read the file: " + formats::system_message());
  }
  buffer_.resize(held + std::max<ssize_t>(size, 0));
  ended_ = size == 0;
}

}  // namespace setjit::cli
