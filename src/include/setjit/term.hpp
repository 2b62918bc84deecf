#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <utility>

#include <setjit/export.hpp>

namespace setjit {

namespace detail {
struct Access;
class Store;
}  // namespace detail

/// A function symbol of one loaded rule set. It serves the engine it came from and all its forks.
class Symbol {
public:
  friend bool operator==(Symbol, Symbol) = default;

private:
  friend struct detail::Access;
  const void* rules_ = nullptr;
  std::uint32_t index_ = 0;
};

/// A hash-consed term: copying, comparing and hashing take constant time.
///
/// A term stays valid as long as it is held, also after its engine is gone. Any thread may read,
/// copy and drop it. Terms of different engines are never equal; see `Engine::adopt`.
class SETJIT_API Term {
public:
  /// No term. Asking anything of it but assignment, `==`, hashing or `bool` throws an `Error`.
  Term() noexcept = default;
  Term(const Term& other) noexcept;
  Term(Term&& other) noexcept : store_(other.store_), word_(other.word_) { other.forget(); }
  Term& operator=(Term other) noexcept {
    std::swap(store_, other.store_);
    std::swap(word_, other.word_);
    return *this;
  }
  ~Term() {
    if (store_ != nullptr) release();
  }

  explicit operator bool() const noexcept { return store_ != nullptr; }

  bool is_variable() const;
  /// An integer.
  bool is_number() const;
  /// An integer, a fraction, a floating-point number or a string.
  bool is_literal() const;
  bool is_string() const;
  /// A string's characters in UTF-8; an `Error` for any other term.
  std::string characters() const;
  /// The head symbol; an `Error` for a variable or a literal.
  Symbol symbol() const;
  /// The name of the head symbol or the variable, or a literal as it is printed.
  std::string name() const;
  std::size_t arity() const;
  /// An argument, counted from 0.
  Term operator[](std::size_t index) const;

  /// The term in the syntax of its rule set.
  std::string to_string() const;

  friend bool operator==(const Term&, const Term&) noexcept = default;

private:
  friend struct detail::Access;
  friend struct std::hash<Term>;

  void release() noexcept;
  void forget() noexcept {
    store_ = nullptr;
    word_ = 0;
  }

  detail::Store* store_ = nullptr;
  std::uint64_t word_ = 0;
};

namespace detail {

/// A term in a braced list of arguments, which spares the list a copy.
class TermRef {
public:
  TermRef(const Term& term) noexcept : term_(&term) {}
  operator const Term&() const noexcept { return *term_; }

private:
  const Term* term_;
};

}  // namespace detail

SETJIT_API std::ostream& operator<<(std::ostream& out, const Term& term);

}  // namespace setjit

template <>
struct std::hash<setjit::Term> {
  std::size_t operator()(const setjit::Term& term) const noexcept {
    const std::uint64_t mixed = (term.word_ ^ (term.word_ >> 32U)) * 0x9E3779B97F4A7C15ULL;
    return mixed ^ (mixed >> 32U);
  }
};
