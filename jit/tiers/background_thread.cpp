#include "jit/tiers/background_thread.hpp"

#include <csignal>
#include <new>
#include <shared_mutex>
#include <system_error>
#include <utility>

#include <pthread.h>
#include <unistd.h>

namespace setjit::jit {
namespace {

/// Every background thread holds this shared, and `fork()` takes it alone. It has to be one for the
/// process, as `pthread_atfork` passes its handlers nothing.
std::shared_mutex& fork_guard() {
  static std::shared_mutex guard;
  [[maybe_unused]] static const int registered = pthread_atfork(
      [] { guard.lock(); }, [] { guard.unlock(); }, [] { new (&guard) std::shared_mutex; });
  return guard;
}

/// A new thread inherits the signal mask of the one that starts it.
class SignalsBlocked {
public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
  sigset_t before_{};
};

}  // namespace

BackgroundThread::~BackgroundThread() {
  {
    const std::lock_guard lock(mutex_);
    forget_thread_of_parent();
    jobs_.clear();
  }
  if (thread_) thread_->join();
}

/// In the child of a `fork()` the thread does not exist, so it can be neither joined nor detached.
void BackgroundThread::forget_thread_of_parent() {
  if (!thread_ || process_ == getpid()) return;
  new (thread_.get()) std::thread;
  thread_.reset();
  is_working_ = false;
}

bool BackgroundThread::post(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  forget_thread_of_parent();
  if (!is_working_) {
    if (thread_) thread_->join();
    thread_.reset();
    try {
      const SignalsBlocked blocked;
      thread_ = std::make_unique<std::thread>([this, &guard = fork_guard()] {
        const std::shared_lock no_fork(guard);
        work();
      });
    } catch (const std::system_error&) {
      return false;
    }
    process_ = getpid();
    is_working_ = true;
  }
  jobs_.push_back(std::move(job));
  return true;
}

bool BackgroundThread::is_working() {
  const std::lock_guard lock(mutex_);
  forget_thread_of_parent();
  return is_working_;
}

void BackgroundThread::work() {
  std::unique_lock lock(mutex_);
  while (!jobs_.empty()) {
    const std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    job();
    lock.lock();
  }
  is_working_ = false;
}

}  // namespace setjit::jit
