// The library as a guest in someone else's process.
#include <csignal>
#include <memory>

#include <dlfcn.h>
#include <gmock/gmock.h>
#include <pthread.h>
#include <sys/wait.h>

#include "jit/backend/llvm_setup.hpp"
#include "library/engines.hpp"
#include "library/memory_share.hpp"
#include "support/program.hpp"

namespace setjit::test {
namespace {

TEST(Hosting, AThousandLoadsAndDropsLeaveMemoryFlat) {
  const int loads = test_all() ? 1000 : slowed ? 10 : 100;
  const Trs trs = Trs::from_file(peano_file());
  ProcessMemory early;
  for (int load = 0; load < loads; ++load) {
    if (load == loads / 5) early = process_memory();
    Engine engine = Engine::load(trs);
    ASSERT_EQ(rewritten(engine, "add(s(z), z)"), "s(z)");
  }
  if (slowed) return;  // There, LeakSanitizer has the last word.
  EXPECT_LT(process_memory().resident, early.resident + (2U << 20U));
  EXPECT_LT(process_memory().mapped, early.mapped + (256U << 20U));
}

TEST(Hosting, WorksOnAThreadWithASmallStack) {
  const auto work = [](void*) -> void* {
    Engine engine = troubles_engine();
    const std::string deep = tower("zero", 100'000);
    EXPECT_TRUE(rewritten(engine, "dec(" + deep + ')') ==
                tower("one", 100'000).replace(400'000, 1, "dec(z)"));
    EXPECT_EQ(rewritten(engine, "countdown(" + tower("one", slowed ? 16 : 22) + ')'), "z");
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  ASSERT_EQ(pthread_attr_setstacksize(&attributes, std::size_t{256} << 10U), 0);
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, work, nullptr), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

// This program has an LLVM of its own, which the one in the shared library must not meet.
TEST(Hosting, WorksInASharedObjectOpenedLocally) {
  Engine own = peano_engine();
  for (int round = 0; round < 2; ++round) {
    void* plugin = dlopen(SETJIT_PLUGIN, RTLD_NOW | RTLD_LOCAL);
    ASSERT_NE(plugin, nullptr) << dlerror();
    const auto depth =
        reinterpret_cast<int (*)(const char*, const char*)>(dlsym(plugin, "plugin_depth"));
    ASSERT_NE(depth, nullptr);
    EXPECT_EQ(depth(troubles_file().c_str(), "exp(s(s(s(z))))"), 8);
    EXPECT_EQ(depth(troubles_file().c_str(), "spin(z)"), -1);
    dlclose(plugin);
    EXPECT_EQ(rewritten(own, "even(z)"), "true");
  }
}

TEST(Hosting, InstallsNoSignalHandler) {
  const auto handlers = [] {
    std::vector<void (*)(int)> all;
    for (int signal = 1; signal <= SIGSYS; ++signal) {
      struct sigaction action{};
      sigaction(signal, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  Engine engine = troubles_engine();
  engine.set_limits({.timeout = std::chrono::milliseconds(50)});
  EXPECT_EQ(stop_reason(engine, "dive(z)"), StopReason::timeout);
  EXPECT_EQ(handlers(), before);
}

TEST(Hosting, ThisLlvmHasEveryOptionThatIsSet) {
  EXPECT_THAT(jit::set_up_llvm(), testing::IsEmpty());
}

TEST(Hosting, SurvivesAFailureOfEachAllocation) {
  if (slowed) GTEST_SKIP() << "the sanitizers have their own operator new";
  const Outcome outcome =
      run_command({SETJIT_STARVED_HOST, troubles_file(), test_all() ? "1" : "37"});
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST(Hosting, DestroyingAnEngineInItsReportCancelsTheRewrite) {
  for (const Strategy strategy : {Strategy::outermost, Strategy::sabre}) {
    auto engine = std::make_unique<Engine>(
        Engine::load(Trs::from_file(troubles_file()), {.strategy = strategy}));
    const auto witness = std::make_shared<int>();
    engine->on_progress([&engine, witness](const Statistics&) { engine.reset(); });
    EXPECT_EQ(stop_reason(*engine, "spin(z)"), StopReason::cancelled);
    EXPECT_EQ(witness.use_count(), 1);
  }
}

TEST(Hosting, CancellingAThreadWaitsForTheEndOfItsRewrite) {
  const auto work = [](void* reason) -> void* {
    Engine engine = troubles_engine();
    std::stop_source source;
    engine.set_limits({.stop = source.get_token()});
    engine.on_progress([&](const Statistics&) {
      pthread_cancel(pthread_self());
      pthread_testcancel();
      source.request_stop();
    });
    *static_cast<std::optional<StopReason>*>(reason) = stop_reason(engine, "spin(z)");
    pthread_testcancel();
    return nullptr;
  };
  std::optional<StopReason> reason;
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, nullptr, work, &reason), 0);
  void* result = nullptr;
  pthread_join(thread, &result);
  EXPECT_EQ(reason, StopReason::cancelled);
  EXPECT_EQ(result, PTHREAD_CANCELED);
}

TEST(Hosting, AReportHasMegabytesOfStack) {
  Engine engine = troubles_engine();
  engine.on_progress([](const Statistics&) {
    volatile char frame[7U << 20U];
    for (std::size_t i = 0; i < sizeof frame; i += 4096) frame[i] = 1;
    throw std::range_error("enough");
  });
  EXPECT_THROW(rewritten(engine, "spin(z)"), std::range_error);
}

TEST(Hosting, AChildOfForkGoesOnWithItsParentsEngine) {
  Engine engine = troubles_engine();
  const std::string busy = "countdown(" + tower("one", 16) + ')';
  ASSERT_EQ(rewritten(engine, busy), "z");
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    const bool is_right =
        rewritten(engine, busy) == "z" && rewritten(engine, "exp(s(z))") == unary(2);
    {
      const Engine destroyed = std::move(engine);
    }
    _exit(is_right ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}

TEST(Hosting, TheDefaultMemoryHeedsEveryLimitOfTheCgroups) {
  const TempDir folder;
  const auto limit = [&](const char* membership) {
    return detail::cgroup_memory_limit(folder.write("cgroup", membership), folder.path());
  };
  folder.write("jobs/memory.max", "4000\n");
  folder.write("jobs/one/memory.max", "max\n");
  folder.write("jobs/one/memory.high", "max\n");
  folder.write("jobs/two/memory.high", "3000\n");
  folder.write("memory/old/memory.limit_in_bytes", "2000\n");
  EXPECT_EQ(limit("0::/jobs/one\n"), 4000U);
  EXPECT_EQ(limit("0::/jobs/two\n"), 3000U);
  EXPECT_EQ(limit("5:cpu:/jobs\n4:memory:/old\n"), 2000U);
  EXPECT_EQ(limit("0::/\n"), SIZE_MAX);
}

}  // namespace
}  // namespace setjit::test
