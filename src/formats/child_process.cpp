#include "formats/child_process.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/descriptor.hpp"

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

/// A child process, which does not outlive this object.
class Child {
public:
  Child(std::vector<std::string>& command, const std::array<int, 3>& streams,
        bool inherits_environment) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    std::array<char*, 1> nothing{};
    char** const environment = inherits_environment ? environ : nothing.data();

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    posix_spawn_file_actions_addclosefrom_np(&actions, 3);
    const int error = posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environment);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::system_error(error, std::generic_category());
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    wait();
  }

  void limit(decltype(RLIMIT_AS) resource, rlim_t most) const {
    const rlimit bound{most, most};
    prlimit(id_, resource, &bound, nullptr);  // Fails where a lower limit is inherited.
  }

  /// The status from `waitpid`, or -1 where the host reaps children itself.
  int wait() {
    int status = -1;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

private:
  pid_t id_ = 0;
};

/// Reads both streams to their ends, or until a bound is reached.
ChildResult collect(const Pipe& output, const Pipe& errors, const ChildBounds& bounds) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + bounds.time;
  ChildResult result;
  std::array<pollfd, 2> streams{
      {{output.reading.get(), POLLIN, 0}, {errors.reading.get(), POLLIN, 0}}};
  std::vector<char> block(std::size_t{1} << 16U);
  while (streams[0].fd >= 0 || streams[1].fd >= 0) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
    if (left.count() <= 0) return {.ending = ChildResult::Ending::out_of_time};
    const int ready = poll(streams.data(), streams.size(), static_cast<int>(left.count()));
    if (ready < 0 && errno == EINTR) continue;
    or_throw(ready);
    for (pollfd& stream : streams) {
      if (stream.revents == 0) continue;
      const ssize_t size = or_throw(read(stream.fd, block.data(), block.size()));
      (&stream == streams.data() ? result.output : result.errors).append(block.data(), size);
      if (size == 0) stream.fd = -1;
    }
    if (result.output.size() + result.errors.size() > bounds.output) {
      return {.ending = ChildResult::Ending::too_much_output};
    }
  }
  return result;
}

}  // namespace

ChildResult run_child(std::vector<std::string> command, std::string_view input,
                      const ChildBounds& bounds) {
  // Writing to a pipe could raise SIGPIPE in the host.
  const Descriptor input_file(or_throw(memfd_create("input", MFD_CLOEXEC)));
  for (std::size_t done = 0; done < input.size();) {
    done += or_throw(pwrite(input_file.get(), input.data() + done, input.size() - done,
                            static_cast<off_t>(done)));
  }
  Pipe output = Pipe::open();
  Pipe errors = Pipe::open();
  Child child(command, {input_file.get(), output.writing.get(), errors.writing.get()},
              bounds.inherits_environment);
  output.writing.close();
  errors.writing.close();
  child.limit(RLIMIT_AS, bounds.memory);
  child.limit(RLIMIT_CORE, 0);
  // This one ends the child even if the host is killed.
  child.limit(RLIMIT_CPU, std::chrono::ceil<std::chrono::seconds>(bounds.time).count() + 1);

  ChildResult result = collect(output, errors, bounds);
  if (result.ending == ChildResult::Ending::success) {
    const int status = child.wait();
    if (status == -1 ? !result.errors.empty() : status != 0) {
      result.ending = ChildResult::Ending::failure;
    }
  }
  return result;
}

}  // namespace setjit::formats
