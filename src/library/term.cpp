#include <ostream>
#include <sstream>

#include <setjit/error.hpp>
#include <setjit/term.hpp>

#include "formats/first_order/declarations.hpp"
#include "library/access.hpp"
#include "library/store.hpp"
#include "runtime/builtins/integer.hpp"
#include "runtime/builtins/strings.hpp"

namespace setjit {

using detail::Access;

namespace {

detail::Store& store_of(const Term& term) {
  if (!term) throw Error("the term is empty");
  return *Access::store(term);
}

}  // namespace

Term::Term(const Term& other) noexcept : store_(other.store_), word_(other.word_) {
  if (store_ == nullptr) return;
  store_->hold();
  runtime::TermTable::hold(word_);
}

void Term::release() noexcept {
  runtime::TermTable::drop(word_);
  store_->drop();
}

bool Term::is_variable() const {
  return store_of(*this).kind(word_) == runtime::TermKind::variable;
}

bool Term::is_number() const {
  return store_of(*this).kind(word_) == runtime::TermKind::literal && runtime::Integer::is(word_);
}

bool Term::is_literal() const { return store_of(*this).kind(word_) == runtime::TermKind::literal; }

bool Term::is_string() const { return is_literal() && runtime::string_of(word_); }

std::string Term::characters() const {
  const auto text = is_literal() ? runtime::string_of(word_) : std::nullopt;
  if (!text) throw Error(formats::quote(name()) + " is no string");
  return std::string(*text);
}

Symbol Term::symbol() const {
  const runtime::Symbol head = store_of(*this).symbol(word_);
  if (!head)
    throw Error(formats::quote(name()) + " is a " +
                (is_variable() ? "variable"
                 : is_number() ? "number"
                               : "literal") +
                ", and has no symbol");
  return Access::symbol(store_->specification(), head);
}

std::string Term::name() const {
  return std::string(detail::StoreView(store_of(*this)).head(word_).name);
}

std::size_t Term::arity() const {
  const runtime::Symbol head = store_of(*this).symbol(word_);
  return head ? store_->signature()[head].arity() : 0;
}

Term Term::operator[](std::size_t index) const {
  if (index >= arity()) {
    throw Error(formats::quote(name()) + " has " + formats::describe_arity(arity()) +
                ", so none with index " + std::to_string(index));
  }
  const std::uint64_t part = store_->argument(word_, index);
  store_->table().hold_part(part);
  store_->hold();
  return Access::held_term(*store_, part);
}

std::string Term::to_string() const {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  out << *this;
  return std::move(out).str();
}

std::ostream& operator<<(std::ostream& out, const Term& term) {
  const detail::Store& store = store_of(term);
  store.specification().syntax->print_term(out, detail::StoreView(store), Access::handle(term));
  return out;
}

std::unique_ptr<runtime::TermView> Access::view(const Term& term) {
  return std::make_unique<StoreView>(store_of(term));
}

automaton::TermId Access::to_pool(const Term& term, automaton::TermPool& pool) {
  return copy_to_pool(StoreView(store_of(term)), term.word_, pool);
}

Symbol Access::symbol(const Specification& specification, runtime::Symbol symbol) {
  Symbol made;
  made.rules_ = &specification;
  made.index_ = symbol.index();
  return made;
}

runtime::Symbol Access::symbol(const Specification& specification, Symbol symbol) {
  if (symbol.rules_ != &specification ||
      symbol.index_ >= specification.rules.signature.symbol_count()) {
    throw Error("the symbol is not one of this engine's rules");
  }
  return runtime::Symbol{symbol.index_};
}

}  // namespace setjit
