// A race between two pieces of work, either of which settles a match and may never end.
//
// With `ite(true, x, y) -> x` and `ite(b, x, x) -> x`, the first argument may decide which rule
// fires, and so may a comparison of the others. So the two *sides* take *turns*. A turn that runs
// out of time is abandoned, which keeps the thunks that it has finished, and the next is twice as
// long. All the turns together then take a few times as long as the winner alone.
//
// Races nest, and if each had turns of its own, that factor would grow exponentially with their
// depth. So only the outermost race *leads*. One inside it *follows*: it runs its first side for as
// long as the present turn lasts. When that ends, the followers are left from the inside out, and
// each may try its second side for a small share of the turn. If one wins that way, it is an
// *upset*: the turn goes on from there, and the races that it opens from then on lead themselves.
//
// Native code and the tracer both keep to this schedule.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace setjit::runtime {

/// The clock of all races, and the turns that are running.
class Turns {
public:
  bool is_racing() const { return !running_.empty(); }
  /// Counts one unit of time. True if the present turn is to be abandoned.
  bool tick() { return is_racing() && ++now_ > running_.back().deadline; }

  /// For a host with a clock of its own. The present turn is over once that is past `deadline`.
  void set_time(std::uint64_t now) { now_ = now; }
  std::uint64_t deadline() const { return is_racing() ? running_.back().deadline : UINT64_MAX; }

  /// While one exists, no turn that is running can end.
  class Truce {
  public:
    explicit Truce(Turns& turns);
    Truce(const Truce&) = delete;
    ~Truce() { turns_.running_.resize(depth_); }

  private:
    Turns& turns_;
    std::size_t depth_;
  };

private:
  friend class Race;

  struct Turn {
    std::uint64_t deadline = UINT64_MAX;
    std::uint64_t length = 0;
    std::uint64_t latest_deadline = UINT64_MAX;  ///< That of the turn around it.
    std::uint64_t followers = 0;                 ///< Those that are open.
    std::uint64_t followers_left = 0;            ///< Since it ran out, or since the last upset.
    bool has_had_upset = false;
  };

  std::vector<Turn> running_;
  std::uint64_t now_ = 0;
};

class Race {
public:
  enum class Side : std::uint8_t { first, second };

  Race(Turns& turns, std::uint64_t first_turn);
  Race(const Race&) = delete;
  ~Race();

  /// The side to run, at the start or after a turn that was abandoned. Nothing means that the turn
  /// around this race is over, so the race is abandoned too.
  std::optional<Side> next_turn();
  /// The side that ran last has finished.
  void win();

private:
  std::optional<Side> next_turn_of_follower();
  Turns::Turn& around() { return turns_.running_[depth_ - 1]; }

  Turns& turns_;
  std::size_t depth_;  ///< The turns that were running when it began.
  bool leads_;
  std::uint64_t length_;
  std::optional<Side> side_;
};

}  // namespace setjit::runtime
