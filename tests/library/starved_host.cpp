// A host that makes each allocation in turn fail, with all those after it. Its engine must give the
// right answers afterwards, and the terms that it holds must be intact.
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <new>
#include <string>
#include <vector>

#include <sys/wait.h>
#include <unistd.h>

#include <setjit/setjit.hpp>

namespace {

thread_local std::int64_t allocations_left = -1;  ///< Negative where none is to fail.

/// Enough new terms to make the term table grow and collect, in a comb that is wide for the marker.
setjit::Term comb(setjit::Engine& engine, const setjit::Term& seed) {
  const setjit::Symbol pair = engine.symbol("pair");
  const setjit::Symbol one = engine.symbol("one");
  setjit::Term tooth = seed;
  setjit::Term whole = seed;
  for (int i = 0; i < 2000; ++i) {
    tooth = engine.apply(one, {tooth});
    whole = engine.apply(pair, {engine.apply(pair, {tooth, seed}), whole});
  }
  return whole;
}

template <class Work>
bool succeeds_with(std::int64_t allocations, Work work) {
  allocations_left = allocations;
  bool has_succeeded = false;
  try {
    work();
    has_succeeded = true;
  } catch (const std::bad_alloc&) {
    has_succeeded = false;
  } catch (const setjit::Stopped& stopped) {
    if (stopped.reason() != setjit::StopReason::memory) throw;
  }
  allocations_left = -1;
  return has_succeeded;
}

/// Gives the number of times that `work` failed, before it ran to its end.
template <class Work, class Check>
int starve(Work work, Check check) {
  int failures = 0;
  for (; !succeeds_with(failures, work); ++failures) check();
  return failures;
}

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

enum class Ending { recovered, never_failed, wrong, terminated };

/// Runs in a child process, because a few places in LLVM let no exception pass.
Ending compile_with(std::int64_t allocations, setjit::Engine& engine) {
  const setjit::Term question = engine.parse("dec(zero(one(exp(s(z)))))");
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    std::set_terminate([] { _exit(static_cast<int>(Ending::terminated)); });
    const bool has_succeeded = succeeds_with(allocations, [&] { engine.normalize(question); });
    Ending ending = has_succeeded ? Ending::never_failed : Ending::recovered;
    try {
      const setjit::Term answer = setjit::Engine(std::move(engine)).normalize(question);
      if (answer.to_string() != "one(zero(s(s(z))))") ending = Ending::wrong;
    } catch (const std::exception&) {
      ending = Ending::wrong;
    }
    _exit(static_cast<int>(ending));
  }
  int status = 0;
  expect(waitpid(child, &status, 0) == child && WIFEXITED(status), "a crash after a failure");
  return static_cast<Ending>(WEXITSTATUS(status));
}

/// Compiling allocates many thousand times, so only every `stride`th allocation fails.
void starve_compiler(const char* file, int stride) {
  setjit::Engine engine = setjit::Engine::load(setjit::Trs::from_file(file),
                                               {.compilation = setjit::Compilation::on_demand});
  int recovered = 0;
  int terminated = 0;
  for (std::int64_t allocations = 0;; allocations += stride) {
    const Ending ending = compile_with(allocations, engine);
    expect(ending != Ending::wrong, "no right answer after a failure");
    if (ending == Ending::never_failed) break;
    ++(ending == Ending::recovered ? recovered : terminated);
  }
  std::cout << recovered << " recovered, " << terminated << " terminated\n";
  expect(recovered > 10 * terminated, "a failure in LLVM ends the process too often");
}

void starve_rewriter(const char* file) {
  setjit::Engine engine = setjit::Engine::load(setjit::Trs::from_file(file), {.optimisation = 1});
  const setjit::Term held = comb(engine, engine.parse("s(z)"));
  const setjit::Term question = engine.apply(
      engine.symbol("pair"),
      {engine.parse("dec(zero(zero(one(z))))"), engine.apply(engine.symbol("twin"), {held})});
  const setjit::Term answer = engine.normalize(question);
  const std::size_t length = held[0].to_string().size();

  std::string seed = "z";
  const auto check = [&] {
    // New terms reuse any cell that was freed by mistake.
    seed = "zero(" + seed + ')';
    comb(engine, engine.parse(seed));
    expect(comb(engine, engine.parse("s(z)")) == held, "a held term is no longer found");
    expect(held[0].to_string().size() == length, "a held term has changed");
    expect(engine.normalize(question) == answer, "a wrong normal form");
  };

  // Parsing tidies the table first, which the garbage from `check` makes due.
  const auto rewrite = [&] {
    expect(engine.normalize(engine.parse("dec(zero(zero(one(z))))")) == answer[0], "wrong");
    expect(engine.normalize(question) == answer, "a wrong normal form");
  };
  rewrite();  // All that it needs is compiled now.
  check();
  expect(starve(rewrite, check) > 10, "rewriting allocates less than this test assumes");
  expect(starve([&] { engine.fork(); }, check) > 0, "forking allocates nothing");
  starve([&] { engine.set_limits({.max_memory = SIZE_MAX}); }, check);
  check();
}

}  // namespace

// Weak, because ThreadSanitizer links in its own.
[[gnu::weak]] void* operator new(std::size_t bytes) {
  void* const memory = allocations_left == 0 ? nullptr : std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  if (allocations_left > 0) --allocations_left;
  return memory;
}
[[gnu::weak]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::weak]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

int main(int argc, char** argv) {
  try {
    expect(argc == 3, "give the path of troubles.rec, and a stride");
    starve_rewriter(argv[1]);
    starve_compiler(argv[1], std::stoi(argv[2]));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
