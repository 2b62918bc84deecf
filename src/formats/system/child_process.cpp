#include "formats/system/child_process.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/system/descriptor.hpp"

namespace setjit::formats {
namespace {

template <class Result>
Result or_throw(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

struct Pipe {
  Descriptor reading;
  Descriptor writing;

  static Pipe open() {
    std::array<int, 2> ends{};
    or_throw(pipe2(ends.data(), O_CLOEXEC));
    return {Descriptor(ends[0]), Descriptor(ends[1])};
  }
};

/// The resident bytes of all processes of a group.
std::size_t resident_bytes_of_group(pid_t group) {
  constexpr int fields_from_group_to_pages = 19;
  std::size_t pages = 0;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const pid_t process = std::atoi(entry->path().filename().c_str());
    if (process <= 0 || getpgid(process) != group) continue;
    std::string line;
    std::getline(std::ifstream(entry->path() / "stat"), line, '\0');
    std::istringstream fields(line.substr(line.rfind(')') + 1));  // The name may hold anything.
    std::string skipped;
    fields >> skipped >> skipped;  // The state and the parent, which come before the group.
    for (int i = 0; i < fields_from_group_to_pages; ++i) fields >> skipped;
    if (std::size_t own = 0; fields >> own) pages += own;
  }
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

/// A child process, which does not outlive this object.
class Child {
public:
  Child(std::vector<std::string>& command, const std::array<int, 3>& streams,
        const ChildBounds& bounds)
      : leads_group_(bounds.group_memory) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    std::array<char*, 1> nothing{};
    char** const environment = bounds.inherits_environment ? environ : nothing.data();

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    posix_spawn_file_actions_addclosefrom_np(&actions, 3);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    if (leads_group_) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error =
        posix_spawnp(&id_, words[0], &actions, &attributes, words.data(), environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::system_error(error, std::generic_category());

    tie_to_host();
    limit(RLIMIT_AS, bounds.memory);
    limit(RLIMIT_CORE, 0);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (status_) return;
    kill(leads_group_ ? -id_ : id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  pid_t id() const { return id_; }

  /// Once it has ended, the status from `waitpid`, or -1 where the host reaps children itself.
  std::optional<int> status() {
    if (int status = -1; !status_ && waitpid(id_, &status, WNOHANG) != 0) status_ = status;
    return status_;
  }

private:
  /// When one end of a pipe closes, the system signals the owner of the other. The host holds both
  /// ends, which close however it ends. Unlike `PR_SET_PDEATHSIG`, this needs no code in the child,
  /// and also reaches the real program behind a wrapper script.
  void tie_to_host() const {
    for (const int end : {lifeline_.reading.get(), lifeline_.writing.get()}) {
      fcntl(end, F_SETOWN, leads_group_ ? -id_ : id_);
      fcntl(end, F_SETSIG, SIGKILL);
      fcntl(end, F_SETFL, O_ASYNC);
    }
  }

  void limit(decltype(RLIMIT_AS) resource, rlim_t most) const {
    rlimit own{};
    if (getrlimit(resource, &own) != 0) return;
    const rlimit bound{std::min(most, own.rlim_cur), std::min(most, own.rlim_cur)};
    prlimit(id_, resource, &bound, nullptr);
  }

  const Pipe lifeline_ = Pipe::open();
  bool leads_group_;
  pid_t id_ = 0;
  std::optional<int> status_;
};

/// Follows a child until it has ended and closed both its streams, or has reached a bound.
class ChildWatch {
public:
  ChildWatch(Child& child, const ChildBounds& bounds,
             const std::function<void(std::string_view)>& on_errors)
      : child_(child), bounds_(bounds), on_errors_(on_errors) {}

  ChildResult follow(const Pipe& output, const Pipe& errors) && {
    streams_ = {{{output.reading.get(), POLLIN, 0}, {errors.reading.get(), POLLIN, 0}}};
    while (has_open_stream() || !child_.status()) {
      if (const auto bound = reached_bound()) return {.ending = *bound};
      read_streams();
    }
    const int status = *child_.status();
    if (status == -1 ? !result_.errors.empty() : status != 0)
      result_.ending = ChildResult::Ending::failure;
    if (status != -1 && WIFSIGNALED(status)) result_.signal = WTERMSIG(status);
    return std::move(result_);
  }

private:
  using Clock = std::chrono::steady_clock;
  /// In this time a program can take some tens of megabytes more.
  static constexpr std::chrono::milliseconds interval{20};

  bool has_open_stream() const { return streams_[0].fd >= 0 || streams_[1].fd >= 0; }

  std::optional<ChildResult::Ending> reached_bound() {
    using enum ChildResult::Ending;
    const Clock::time_point now = Clock::now();
    if (bounds_.stop.stop_requested()) return cancelled;
    if (std::chrono::floor<std::chrono::milliseconds>(now - start_) >= bounds_.time)
      return out_of_time;
    if (result_.output.size() + result_.errors.size() > bounds_.output) return too_much_output;
    if (!bounds_.group_memory || now - measured_ < interval) return std::nullopt;
    measured_ = now;
    if (resident_bytes_of_group(child_.id()) > *bounds_.group_memory) return out_of_memory;
    return std::nullopt;
  }

  void read_streams() {
    // A program whose streams have closed is mostly about to end.
    const int wait = has_open_stream() ? static_cast<int>(interval.count()) : 1;
    const int ready = poll(streams_.data(), streams_.size(), wait);
    if (ready < 0 && errno == EINTR) return;
    or_throw(ready);
    for (pollfd& stream : streams_) {
      if (stream.revents == 0) continue;
      const ssize_t size = or_throw(read(stream.fd, block_.data(), block_.size()));
      const std::string_view piece(block_.data(), size);
      const bool is_output = &stream == streams_.data();
      (is_output ? result_.output : result_.errors) += piece;
      if (piece.empty()) stream.fd = -1;
      if (!piece.empty() && !is_output && on_errors_) on_errors_(piece);
    }
  }

  Child& child_;
  const ChildBounds& bounds_;
  const std::function<void(std::string_view)>& on_errors_;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point measured_ = start_;
  std::array<pollfd, 2> streams_{};
  std::vector<char> block_ = std::vector<char>(std::size_t{1} << 16U);
  ChildResult result_;
};

}  // namespace

ChildResult run_child(std::vector<std::string> command, std::string_view input,
                      const ChildBounds& bounds,
                      const std::function<void(std::string_view)>& on_errors) {
  // Writing to a pipe could raise SIGPIPE in the host.
  const Descriptor input_file(or_throw(memfd_create("input", MFD_CLOEXEC)));
  for (std::size_t done = 0; done < input.size();) {
    done += or_throw(pwrite(input_file.get(), input.data() + done, input.size() - done,
                            static_cast<off_t>(done)));
  }
  Pipe output = Pipe::open();
  Pipe errors = Pipe::open();
  Child child(command, {input_file.get(), output.writing.get(), errors.writing.get()}, bounds);
  output.writing.close();
  errors.writing.close();
  return ChildWatch(child, bounds, on_errors).follow(output, errors);
}

}  // namespace setjit::formats
