#include "problem.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace setjit::translate {

namespace {

std::string escaped(std::string_view name) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string result;
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    const auto byte = static_cast<unsigned char>(c);
    if (plain && c != 'Q' && c != 'J') {
      result += c;
    } else {
      result += {'J', hex[byte / 16U], hex[byte % 16U]};
    }
  }
  return result;
}

}  // namespace

Problem::Problem(const detail::Specification& specification)
    : specification_(specification), rules_(signature().symbol_count()) {
  if (specification.syntax->format() == Format::mcrl2) {
    throw Untranslatable("mCRL2's built-in sorts are not translated");
  }
  std::map<std::string, std::size_t> overloads;
  std::set<Sort> used;
  for (std::uint32_t index = 0; index < signature().symbol_count(); ++index) {
    const runtime::SymbolInfo& info = signature()[symbols_.emplace_back(index)];
    names_.push_back(std::string(++overloads[info.name], 'Q') + escaped(info.name));
    used.insert(info.result);
    used.insert(info.arguments.begin(), info.arguments.end());
  }
  sorts_.assign(used.begin(), used.end());
  for (const Rule& rule : rules()) rules_[pool().symbol(rule.lhs).index()].push_back(&rule);
  if (std::ranges::any_of(pool().subterms(terms()), [&](TermId t) { return !pool().symbol(t); })) {
    throw Untranslatable("a term holds a variable");
  }
}

std::vector<TermId> Problem::sides(const Rule& rule) {
  std::vector<TermId> result{rule.lhs, rule.rhs};
  for (const Condition& condition : rule.conditions) {
    result.insert(result.end(), {condition.left, condition.right});
  }
  return result;
}

std::map<TermId, Sort> Problem::variables(const Rule& rule) const {
  std::map<TermId, Sort> sorts;
  for (const TermId term : pool().subterms(sides(rule))) {
    const auto arguments = pool().arguments(term);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!pool().is_variable(arguments[i])) continue;
      sorts[arguments[i]] = signature()[pool().symbol(term)].arguments[i];
    }
  }
  // A pattern that is a bare variable takes its sort from what it is matched against.
  for (const Condition& condition : rule.conditions) {
    if (!pool().is_variable(condition.right)) continue;
    sorts.emplace(condition.right, sort_of(condition.left, sorts));
  }
  return sorts;
}

Sort Problem::sort_of(TermId term, const std::map<TermId, Sort>& variables) const {
  const Symbol head = pool().symbol(term);
  return head ? signature()[head].result : variables.at(term);
}

std::string Problem::text(TermId term, const Notation& notation) const {
  std::string result;
  std::vector<std::span<const TermId>> unwritten;
  for (;;) {
    bool is_leaf = pool().arguments(term).empty();
    const std::string head = notation.head(term, is_leaf);
    if (is_leaf) {
      result += head;
      for (; !unwritten.empty() && unwritten.back().empty(); unwritten.pop_back()) result += ')';
      if (unwritten.empty()) return result;
      result += notation.curried ? " " : ", ";
    } else {
      result += notation.curried ? '(' + head + ' ' : head + '(';
      unwritten.push_back(pool().arguments(term));
    }
    term = unwritten.back().front();
    unwritten.back() = unwritten.back().subspan(1);
  }
}

std::string Problem::text(TermId term, const std::function<std::string(TermId)>& variable) const {
  return text(term, Notation{[&](TermId at, bool&) {
                return pool().is_variable(at) ? variable(at) : name(pool().symbol(at));
              }});
}

std::string Problem::joined(std::span<const Sort> sorts, std::string_view separator) {
  std::string result;
  for (const Sort sort : sorts) {
    if (!result.empty()) result += separator;
    result += name(sort);
  }
  return result;
}

}  // namespace setjit::translate
