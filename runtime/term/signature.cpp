#include "runtime/term/signature.hpp"

#include <utility>

namespace setjit::runtime {

Signature::Signature() { add_sort({.name = "any"}); }

Signature::Signature(const Signature& other)
    : sorts_(other.sorts_),
      by_name_(other.by_name_),
      reserved_(other.reserved_),
      argument_count_(other.argument_count_),
      has_numbers_(other.has_numbers_),
      value_types_(other.value_types_),
      true_(other.true_),
      false_(other.false_) {
  add_late_symbols(other);
}

Sort Signature::add_sort(SortInfo info) {
  has_numbers_ |= info.numeric;
  if (info.type != nullptr) value_types_.push_back(info.type);
  sorts_.push_back(std::move(info));
  return Sort{sorts_.size() - 1};
}

Symbol Signature::add_symbol(SymbolInfo info) {
  const Symbol symbol{symbols_.size()};
  if (!info.internal) by_name_[info.name].push_back(symbol);
  argument_count_ += info.arity();
  append(std::move(info));
  return symbol;
}

void Signature::add_late_symbols(const Signature& grown) const {
  const std::uint32_t count = grown.symbol_count();
  while (symbol_count() < count) append(grown[Symbol{symbol_count()}]);
}

Symbol Signature::late_symbol(SymbolInfo info) const {
  const auto lock = hold_late_symbols();
  Symbol& symbol = late_->by_name_and_arity[{info.name, info.arity()}];
  if (!symbol) {
    info.is_from_term = true;
    append(std::move(info));
    symbol = Symbol{symbol_count() - 1};
  }
  return symbol;
}

void Signature::forget_late_symbols() {
  if (owned_.empty() || !owned_.back()->is_from_term) return;
  while (!owned_.empty() && owned_.back()->is_from_term) owned_.pop_back();
  late_->by_name_and_arity.clear();
  symbols_ = {};
  for (const auto& info : owned_) symbols_.push_back(info.get());
}

void Signature::reserve_hidden_symbol() {
  reserved_.push_back(add_symbol({.internal = true, .hidden = true}));
}

Symbol Signature::add_hidden_symbol(SymbolInfo info) {
  info.hidden = true;
  if (reserved_.empty()) return add_symbol(std::move(info));
  const Symbol symbol = reserved_.back();
  reserved_.pop_back();
  edit(symbol) = std::move(info);
  return symbol;
}

void Signature::append(SymbolInfo info) const {
  symbols_.push_back(owned_.emplace_back(std::make_unique<SymbolInfo>(std::move(info))).get());
}

Symbol Signature::literal(std::string_view text) {
  for (const Symbol symbol : named(text)) {
    if ((*this)[symbol].literal) return symbol;
  }
  return add_symbol({.name = std::string(text), .distinct = true, .literal = true});
}

void Signature::set_truth_values(Symbol yes, Symbol no) {
  true_ = yes;
  false_ = no;
}

const std::vector<Symbol>& Signature::named(std::string_view name) const {
  static const std::vector<Symbol> none;
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? none : found->second;
}

}  // namespace setjit::runtime
