#include "cli/leaving.hpp"

#include <cstdio>
#include <cstdlib>

#include "inspect/queries/code.hpp"

namespace setjit::cli {
namespace {

/// Holds the code.
std::function<bool()> is_optimising;

}  // namespace

void keep_code_until_exit(const Engine& engine) { is_optimising = inspect::keep_code(engine); }

int leave(int status) {
  if (is_optimising && is_optimising()) {
    std::fflush(nullptr);
    std::quick_exit(status);
  }
  is_optimising = nullptr;
  return status;
}

}  // namespace setjit::cli
