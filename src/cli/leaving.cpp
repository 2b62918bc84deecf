#include "cli/leaving.hpp"

#include <cstdio>
#include <cstdlib>

#include "library/access.hpp"
#include "library/rewriter.hpp"

namespace setjit::cli {
namespace {

detail::Loaded kept_code;

}  // namespace

void keep_code_until_exit(const Engine& engine) {
  kept_code = detail::Access::rewriter(engine).loaded();
}

int leave(int status) {
  if (kept_code.is_optimising()) {
    std::fflush(nullptr);
    std::quick_exit(status);
  }
  kept_code = {};
  return status;
}

}  // namespace setjit::cli
