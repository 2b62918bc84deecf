// What a native strategy means. The automaton, the lowering, the tracer and the runtime each ask
// this object, and know a strategy in no other way.
#pragma once

#include <cstdint>

namespace setjit::runtime {

class EvaluationOrder {
public:
  /// A rule that matches the term as it stands fires before any step inside it.
  static constexpr EvaluationOrder outermost() { return EvaluationOrder(Kind::outermost); }
  /// A pattern sees a subterm only once that is root-stable.
  static constexpr EvaluationOrder lazy() { return EvaluationOrder(Kind::lazy); }
  /// The same, and a call's arguments are in normal form before it is made.
  static constexpr EvaluationOrder innermost() { return EvaluationOrder(Kind::innermost); }
  /// What `outermost` may do on rules that are proved convergent: whatever is cheapest.
  static constexpr EvaluationOrder any() { return EvaluationOrder(Kind::any); }

  /// A pattern that holds a symbol with rules also matches a thunk of that symbol.
  constexpr bool lets_patterns_match_thunks() const { return kind_ == Kind::outermost; }
  /// The terms of a repeated variable are compared only as normal forms, and never as they stand.
  constexpr bool compares_only_normal_forms() const {
    return kind_ == Kind::lazy || kind_ == Kind::innermost;
  }
  /// `Language::is_eager` has the exceptions. Since the arguments come first, no step of a call may
  /// be taken ahead of them.
  constexpr bool rewrites_arguments_first() const { return kind_ == Kind::innermost; }
  /// Every order of steps ends, and in the same normal form.
  constexpr bool is_free() const { return kind_ == Kind::any; }

private:
  enum class Kind : std::uint8_t { outermost, lazy, innermost, any };

  constexpr explicit EvaluationOrder(Kind kind) : kind_(kind) {}

  Kind kind_;
};

}  // namespace setjit::runtime
