// Operations that the engine computes itself.
//
// A symbol may have a `Builtin` as well as rules. The operation goes first, and the rules see only
// the arguments on which it has no answer. The analyses, the interpreters and the lowering know an
// operation only through this structure. So one may be defined anywhere, also by a reader, which
// gives it to a symbol. term/value_type.hpp does the same for a type.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/term/word.hpp"

namespace setjit::runtime {

/// How two terms compare, by their first difference in reading order. Integers compare by value,
/// and `distinct` symbols in the order of their declaration.
enum class Order : std::uint8_t {
  less,
  same,
  greater,
  different,  ///< They differ at or under a symbol that is not `distinct`, which gives no order.
  unknown,    ///< They differ at or under a thunk, so a step may yet make them equal.
};

/// Native code gets an `Order` as a small integer.
constexpr Word as_word(Order order) { return small(static_cast<std::int64_t>(order)); }

struct Language;

/// Where an operation puts its result: on the heap, or in the term table for an interpreter.
class Workspace {
public:
  virtual ~Workspace() = default;

  /// To be called before work on values of `bytes`, which needs `peak_bytes` of memory beside its
  /// operands. Throws where the limits do not allow it.
  virtual void admit(std::size_t bytes, std::size_t peak_bytes) = 0;
  /// A root-stable node. No term moves during this call.
  virtual Word node(std::uint32_t head, std::span<const Word> fields) = 0;
  virtual const Language& language() const = 0;
  /// Hands a line to the host. The rewrite goes on.
  virtual void warn(std::string_view warning) = 0;
};

struct Builtin {
  enum class Kind : std::uint8_t {
    computation,  ///< Forces its arguments, and calls `compute`.
    comparison,   ///< Compares two normal forms, and answers with a truth value.
    /// Forces its first argument. If that has a symbol with a `callee`, the call becomes a call of
    /// the callee with the same arguments. This lets functions be added to code that is compiled.
    application,
    memo,           ///< Normalises its arguments, and remembers what its rules make of them.
    normalisation,  ///< Answers with the whole normal form of its one argument.
  };
  /// What native code does inline where all arguments are small integers, and the result needs no
  /// node.
  enum class Instruction : std::uint8_t {
    none,
    add,
    subtract,
    multiply,
    divide,
    modulo,
    negate,
    bit_and,
    bit_or,
    bit_xor,
    minimum,
    maximum,
    less,
    less_equal,
    greater,
    greater_equal,
    affirm,  ///< Answers `true`.
  };

  Kind kind = Kind::computation;
  /// Takes root-stable arguments, no more than are passed in registers. May give `no_answer`.
  Word (*compute)(std::span<const Word> arguments, Workspace& workspace) = nullptr;
  Instruction instruction = Instruction::none;
  /// For an application. None for a symbol whose terms are no functions.
  Symbol (*callee)(const SymbolInfo& function) = nullptr;
  /// A comparison is true for the orders from `lowest` to `highest`.
  Order lowest = Order::same;
  Order highest = Order::same;
  bool is_negated = false;  ///< It is true for the other orders instead.

  /// How many of a call's arguments it forces, from the first on.
  std::uint32_t forced_arguments(std::uint32_t arity) const {
    return kind == Kind::application ? 1 : arity;
  }
  bool holds_for(Order order) const { return (lowest <= order && order <= highest) != is_negated; }
  /// Whether native code answers the usual case in a few instructions, without the runtime.
  bool has_inline_form() const {
    return kind == Kind::comparison || instruction != Instruction::none;
  }
};

}  // namespace setjit::runtime
