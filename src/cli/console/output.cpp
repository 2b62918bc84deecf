#include "cli/console/output.hpp"

#include <fstream>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include "cli/console/signals.hpp"
#include "cli/console/terminal.hpp"
#include "cli/status.hpp"

namespace setjit::cli {
namespace {

/// Standard output or error, where that goes to this regular file. Opening the file anew would wipe
/// out what the stream has got.
std::optional<int> stream_into(const std::filesystem::path& file) {
  struct stat wanted{};
  if (stat(file.c_str(), &wanted) != 0 || !S_ISREG(wanted.st_mode)) return std::nullopt;
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (struct stat held{};
        fstat(stream, &held) == 0 && held.st_dev == wanted.st_dev && held.st_ino == wanted.st_ino) {
      return stream;
    }
  }
  return std::nullopt;
}

int open_for_writing(const std::filesystem::path& file) {
  if (const std::optional<int> stream = stream_into(file))
    return fcntl(*stream, F_DUPFD_CLOEXEC, 0);
  return open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
}

/// Beside `file`, with a name that is not too long where that of `file` is not.
std::filesystem::path draft_for(const std::filesystem::path& file) {
  return file.parent_path() /
         (file.filename().string().substr(0, 200) + '.' + std::to_string(getpid()) + ".part");
}

}  // namespace

Output::Output()
    : std::ostream(this), name_("standard output"), is_terminal_(isatty(STDOUT_FILENO) != 0) {
  setp(buffer_.data(), buffer_.data() + buffer_.size());
}

Output::Output(const std::filesystem::path& file, const std::filesystem::path& name_in_errors)
    : std::ostream(this), file_(open_for_writing(file)) {
  error_ = file_ ? 0 : errno;
  std::error_code ignored;
  holds_old_text_ = is_regular_file(file, ignored) && !stream_into(file);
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

void Output::set_permissions(std::filesystem::perms permissions) {
  fchmod(file_.get(), static_cast<mode_t>(permissions));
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
  if (std::exchange(holds_old_text_, false) && ftruncate(descriptor, 0) != 0) error_ = errno;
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
  const std::optional<std::filesystem::path> target = replaceable_file(file);
  if (!target) {
    Output out(file);
    print(out);
    return out.finish();
  }
  const std::filesystem::path draft = draft_for(*target);
  const RemovedOnSignal removed(draft);
  std::error_code error;
  try {
    Output out(draft, file);
    if (const auto old = status(*target, error); exists(old))
      out.set_permissions(old.permissions());
    print(out);
    out.finish();
    rename(draft, *target, error);
    if (!error) return;
    // A file that is mounted, or is someone else's in a sticky folder, can only be written over.
    Output in_place(file);
    in_place << std::ifstream(draft, std::ios::binary).rdbuf();
    in_place.finish();
  } catch (...) {
    remove(draft, error);
    throw;
  }
  remove(draft, error);
}

std::optional<std::filesystem::path> replaceable_file(const std::filesystem::path& file) {
  using Type = std::filesystem::file_type;
  std::error_code error;
  const Type type = status(file, error).type();
  if (type != Type::not_found &&
      (type != Type::regular || stream_into(file) || access(file.c_str(), W_OK) != 0)) {
    return std::nullopt;
  }
  // `status` has followed these links, so they end. Those in /proc stand for open descriptors.
  for (std::filesystem::path next = absolute(file, error);;) {
    const std::filesystem::path folder = canonical(next.parent_path(), error);
    if (error || folder.string().starts_with("/proc/")) return std::nullopt;
    if (!is_symlink(next, error)) {
      if (!is_directory(folder) || access(folder.c_str(), W_OK) != 0) return std::nullopt;
      return folder / next.filename();
    }
    next = folder / read_symlink(next);
  }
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
