#pragma once

#include <cstddef>

namespace setjit::automaton::convergence {

struct TooHard {};

/// The walks of a proof recurse. This bounds their depth as well as their time.
class Effort {
public:
  /// Counts one visit, and one level of depth for as long as it lives.
  class Visit {
  public:
    explicit Visit(Effort& effort) : effort_(effort) {
      if (++effort_.visits_ > 1'000'000 || effort_.depth_ == 100) throw TooHard{};
      ++effort_.depth_;
    }
    Visit(const Visit&) = delete;
    ~Visit() { --effort_.depth_; }

  private:
    Effort& effort_;
  };

private:
  std::size_t visits_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace setjit::automaton::convergence
