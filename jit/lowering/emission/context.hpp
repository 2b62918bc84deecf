#pragma once

#include "jit/lowering/emission/call_policy.hpp"
#include "jit/lowering/emission/emitter.hpp"
#include "jit/lowering/emission/functions.hpp"

namespace setjit::jit {

/// What all that lower parts of one function work with.
struct Context {
  RuleBook& book;
  CallPolicy& calls;
  Functions& functions;
  Constants& constants;
  Emitter& ir;
  const FunctionInfo& function;
  /// The code is worth a second way through each site, which takes the same steps sooner.
  bool is_warm;
};

/// A base that gives the members of a `Context` short names.
class InContext {
protected:
  explicit InContext(const Context& context) : context_(context) {}

  const Context& context_;
  RuleBook& book_ = context_.book;
  CallPolicy& calls_ = context_.calls;
  Functions& functions_ = context_.functions;
  Constants& constants_ = context_.constants;
  Emitter& ir_ = context_.ir;
  Variables variables_{book_};
};

}  // namespace setjit::jit
