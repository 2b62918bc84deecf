#include "search/breadth_first.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace setjit::search {
namespace {

/// Enough that taking the lock costs under a percent, and few enough that the transitions of a
/// chunk stay in the second-level cache.
constexpr std::uint64_t largest_chunk = 256;
/// How far a thread may run ahead of a slow chunk, or of a table that is being doubled.
constexpr std::size_t chunks_ahead = 32;

class Scheduler {
public:
  Scheduler(StateSpace& space, std::size_t threads, std::stop_source done)
      : space_(space), threads_(threads), done_(std::move(done)), known_(space.counts().states) {}

  void work(const MakeFunction& make, std::size_t thread) noexcept {
    std::unique_lock lock(mutex_, std::defer_lock);
    try {
      Expander expander = space_.expander(make(thread));
      lock.lock();
      while (!finished_) {
        if (!is_recording_ && !claimed_.empty() && claimed_.front().is_expanded) {
          record_oldest(lock);
        } else if (next_ < known_ && claimed_.size() < chunks_ahead * threads_) {
          expand_next(expander, lock);
        } else {
          changed_.wait(lock);
        }
      }
    } catch (...) {
      if (!lock) lock.lock();
      if (!finished_) failure_ = std::current_exception();
      finish();
    }
  }

  /// Once all threads have ended.
  void check() const {
    if (failure_) std::rethrow_exception(failure_);
  }

private:
  struct alignas(cache_line) Claim {
    Chunk chunk;
    bool is_expanded = false;
  };

  void expand_next(Expander& expander, std::unique_lock<std::mutex>& lock) {
    if (spare_.empty()) spare_.emplace_back();
    claimed_.splice(claimed_.end(), spare_, spare_.begin());
    Claim& claim = claimed_.back();
    claim.is_expanded = false;
    claim.chunk.first = StateNumber{next_};
    claim.chunk.size = std::clamp<std::uint64_t>((known_ - next_) / threads_, 1, largest_chunk);
    next_ += claim.chunk.size;
    if (next_ < known_) changed_.notify_one();

    lock.unlock();
    expander.expand(claim.chunk);
    lock.lock();
    claim.is_expanded = true;
  }

  void record_oldest(std::unique_lock<std::mutex>& lock) {
    const Chunk& chunk = claimed_.front().chunk;
    is_recording_ = true;
    lock.unlock();
    space_.record(chunk);
    lock.lock();
    is_recording_ = false;

    spare_.splice(spare_.begin(), claimed_, claimed_.begin());
    known_ = space_.counts().states;
    if (space_.status() != StateSpace::Status::open || (claimed_.empty() && next_ == known_)) {
      finish();
    } else if (known_ - next_ > 1) {
      changed_.notify_one();
    }
  }

  void finish() {
    finished_ = true;
    done_.request_stop();
    changed_.notify_all();
  }

  StateSpace& space_;
  std::size_t threads_;
  std::stop_source done_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Claim> claimed_;  ///< In the order of their states.
  std::list<Claim> spare_;    ///< Kept for the memory of their vectors.
  std::uint64_t next_ = 0;    ///< The first state that is not claimed.
  std::uint64_t known_;
  bool is_recording_ = false;
  bool finished_ = false;
  std::exception_ptr failure_;
};

}  // namespace

// Where there are several threads, all are new and make their own data, so that malloc keeps it
// apart. What the caller allocated would lie among the tables that all of them read, and each write
// would take a cache line away from the others.
void search_breadth_first(StateSpace& space, std::size_t thread_count, const MakeFunction& make,
                          std::stop_source done) {
  Scheduler scheduler(space, thread_count, std::move(done));
  std::vector<std::jthread> threads;
  threads.reserve(thread_count);
  for (std::size_t i = 0; thread_count > 1 && i < thread_count; ++i) {
    try {
      threads.emplace_back([&, i] { scheduler.work(make, i); });
    } catch (const std::system_error&) {
      break;  // The system gives no more threads, and fewer find the same.
    }
  }
  if (threads.empty()) scheduler.work(make, 0);
  threads.clear();
  scheduler.check();
}

}  // namespace setjit::search
