#include <atomic>
#include <future>
#include <latch>
#include <thread>

#include <gmock/gmock.h>

#include "library/engines.hpp"

namespace setjit::test {
namespace {

/// Runs `work(number)` on so many threads, which start together.
void on_threads(int count, const std::function<void(int)>& work) {
  std::latch start(count);
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int number = 0; number < count; ++number) {
    threads.emplace_back([&, number] {
      start.arrive_and_wait();
      work(number);
    });
  }
}

TEST(Threads, EightForksCompileRewriteAndCollectAtOnce) {
  Engine origin = troubles_engine();
  const Term common = origin.parse("countdown(" + tower("one", 16) + ')');
  on_threads(8, [&](int number) {
    Engine engine = origin.fork();
    const Prepared power = engine.prepare("exp(N)", {"N"});
    EXPECT_EQ(power({engine.parse(unary(number))}), engine.parse(unary(1U << number)));
    EXPECT_EQ(engine.normalize(engine.adopt(common)), engine.parse("z"));
    engine.set_limits({.max_memory = 8U << 20U});
    EXPECT_EQ(stop_reason(engine, "grow(z)"), StopReason::memory);
  });
}

TEST(Threads, ForksRewriteWhileHotCodeIsOptimised) {
  std::atomic<bool> is_optimised = false;
  const auto log = [&](std::string_view line) {
    if (line.starts_with("optimised")) is_optimised = true;
  };
  Engine origin = Engine::load(Trs::from_file(troubles_file()), {.log = log});
  const auto work = [&](Engine engine) {
    while (!is_optimised) EXPECT_EQ(rewritten(engine, "countdown(" + tower("one", 16) + ')'), "z");
  };
  const std::jthread other(work, origin.fork());
  work(origin.fork());
}

TEST(Threads, UnrelatedEnginesLoadAtOnce) {
  const Trs trs = Trs::from_file(peano_file());
  on_threads(4, [&](int) {
    Engine engine = Engine::load(trs);
    EXPECT_EQ(rewritten(engine, "fact(" + unary(4) + ')'), unary(24));
  });
}

TEST(Threads, AnotherThreadCancelsARewrite) {
  Engine engine = troubles_engine();
  const std::stop_source source;
  std::promise<void> running;
  engine.set_limits({.stop = source.get_token()});
  engine.on_progress([&, first = true](const Statistics&) mutable {
    if (std::exchange(first, false)) running.set_value();
  });
  const std::jthread canceller([&, started = running.get_future()] {
    started.wait();
    source.request_stop();
  });
  EXPECT_EQ(stop_reason(engine, "spin(z)"), StopReason::cancelled);
  engine.set_limits({});
  EXPECT_EQ(rewritten(engine, "add(z, z)"), "z");
}

TEST(Threads, TermsAreReadCopiedAndDroppedWhileTheirEngineCollects) {
  Engine engine = troubles_engine();
  engine.set_limits({.max_memory = 8U << 20U});
  Term handed_over = engine.normalize(engine.parse("pair(tree(s(s(z))), exp(s(N)))"));
  const std::string text = handed_over.to_string();
  const std::jthread reader([term = std::move(handed_over), &text](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      const Term left = term[0];
      ASSERT_EQ(left[0], left[1]);
      ASSERT_EQ(term.to_string(), text);
    }
  });
  for (int i = 0; i < 3; ++i) {
    engine.variable("X" + std::to_string(i));
    EXPECT_EQ(stop_reason(engine, "grow(z)"), StopReason::memory);
  }
}

}  // namespace
}  // namespace setjit::test
