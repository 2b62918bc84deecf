#include "cli/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include "cli/signals.hpp"
#include "cli/status.hpp"
#include "cli/terminal.hpp"

namespace setjit::cli {
namespace {

/// Opening anew the file that holds standard output or error would wipe out what that has got.
int open_for_writing(const std::filesystem::path& file) {
  struct stat wanted{};
  const bool is_regular = stat(file.c_str(), &wanted) == 0 && S_ISREG(wanted.st_mode);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (struct stat held{}; is_regular && fstat(stream, &held) == 0 &&
                            held.st_dev == wanted.st_dev && held.st_ino == wanted.st_ino) {
      return fcntl(stream, F_DUPFD_CLOEXEC, 0);
    }
  }
  return open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

}  // namespace

Output::Output()
    : std::ostream(this), name_("standard output"), is_terminal_(isatty(STDOUT_FILENO) != 0) {
  setp(buffer_.data(), buffer_.data() + buffer_.size());
}

Output::Output(const std::filesystem::path& file, const std::filesystem::path& name_in_errors)
    : std::ostream(this), file_(open_for_writing(file)) {
  error_ = file_ ? 0 : errno;
  name_ = "'" + name_in_errors.string() + "'";
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  if (!file_) finish();
}

void Output::abandon_line() {
  const std::size_t whole = std::string_view(pbase(), pptr()).rfind('\n') + 1;
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  pbump(static_cast<int>(whole));
  if (whole == 0 && line_open_) sputc('\n');
  sync();
}

void Output::overwrite_start(std::string_view text) {
  if (sync() != 0) return;
  const ssize_t written = pwrite(file_.get(), text.data(), text.size(), 0);
  if (written != std::ssize(text)) error_ = written < 0 ? errno : EIO;
}

void Output::finish() {
  if (sync() == 0 && !file_.close()) error_ = errno;
  if (error_ != 0) throw Error("cannot write to " + name_ + ": " + formats::system_message(error_));
  if (fail()) throw Stopped(StopReason::cancelled);
}

int Output::overflow(int character) {
  if (stop_.stop_requested() || sync() != 0) return EOF;
  return character == EOF ? 0 : sputc(static_cast<char>(character));
}

int Output::sync() {
  const int descriptor = file_ ? file_.get() : STDOUT_FILENO;
  if (pptr() == pbase()) return error_ == 0 ? 0 : -1;
  line_open_ = pptr()[-1] != '\n';
  if (!file_) make_way_for_output(is_terminal_ && line_open_);
  for (const char* next = pbase(); next != pptr() && error_ == 0;) {
    if (const ssize_t size = ::write(descriptor, next, pptr() - next); size >= 0) {
      next += size;
    } else if (errno == EAGAIN) {  // The parent has left the descriptor non-blocking.
      pollfd writable{.fd = descriptor, .events = POLLOUT};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  return error_ == 0 ? 0 : -1;
}

void replace_file(const std::filesystem::path& file, const std::function<void(Output&)>& print) {
  const auto write_to = [&](const std::filesystem::path& path) {
    Output out(path, file);
    print(out);
    out.finish();
  };
  std::error_code ignored;
  const std::filesystem::file_status old = symlink_status(file, ignored);
  if (exists(old) && !is_regular_file(old)) {  // Renaming would replace a device or a link.
    write_to(file);
    return;
  }
  const std::filesystem::path draft = file.string() + '.' + std::to_string(getpid()) + ".part";
  const RemovedOnSignal removed(draft);
  try {
    write_to(draft);
    if (exists(old)) permissions(draft, old.permissions(), ignored);
    rename(draft, file);
  } catch (...) {
    remove(draft, ignored);
    throw;
  }
}

std::optional<std::filesystem::path> replaceable_file(const std::filesystem::path& file) {
  std::error_code ignored;
  const std::filesystem::file_status own = symlink_status(file, ignored);
  if (!exists(own) || is_regular_file(own)) return file;
  const std::string name = absolute(file).lexically_normal();
  if (name.starts_with("/dev/") || name.starts_with("/proc/") || !is_regular_file(file, ignored))
    return std::nullopt;
  return canonical(file);
}

void refuse_to_overwrite(const std::filesystem::path& file,
                         const std::vector<std::filesystem::path>& inputs) {
  std::error_code ignored;
  for (const std::filesystem::path& input : inputs) {
    if (is_regular_file(file, ignored) && equivalent(file, input, ignored)) {
      throw UsageError("will not write over the input '" + file.string() + "'");
    }
  }
}

}  // namespace setjit::cli
