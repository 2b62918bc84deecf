#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

#include <sys/types.h>

namespace setjit::jit {

/// Runs jobs in order on a second thread, which exists only while there are some.
///
/// A host that knows nothing of the thread must not be harmed by it. So it takes no signals, and
/// `fork()` waits until it has ended, lest the child inherit a lock that nobody will release.
class BackgroundThread {
public:
  BackgroundThread() = default;
  BackgroundThread(const BackgroundThread&) = delete;
  /// Drops the jobs that have not started, and waits for the one that has.
  ~BackgroundThread();

  /// False where no thread can be started. A job must not throw.
  bool post(std::function<void()> job);
  bool is_working();

private:
  void work();
  void forget_thread_of_parent();

  std::mutex mutex_;
  std::deque<std::function<void()>> jobs_;
  std::unique_ptr<std::thread> thread_;
  pid_t process_ = 0;  ///< The one that started `thread_`.
  bool is_working_ = false;
};

}  // namespace setjit::jit
