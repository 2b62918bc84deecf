#include "conversion/peers/problem.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace setjit::conversion {

Names readable_names(const automaton::RuleSet& rules, const formats::Spelling& sort_spelling,
                     const formats::Spelling& spelling) {
  const runtime::Signature& signature = rules.signature;
  const auto name_all = [](formats::Namer& namer, std::vector<std::string> wishes) {
    for (const std::string& wish : wishes) namer.reserve(wish);
    for (std::string& wish : wishes) wish = namer.name_for(wish);
    return wishes;
  };
  std::vector<std::string> sorts;
  for (std::uint32_t i = runtime::any_sort.index() + 1; i < signature.sort_count(); ++i) {
    sorts.push_back(signature[Sort{i}].name);
  }
  std::vector<std::string> symbols(signature.symbol_count());
  for (std::uint32_t i = 0; i < symbols.size(); ++i) symbols[i] = signature[Symbol{i}].name;

  formats::Namer sort_namer(sort_spelling);
  formats::Namer namer(spelling);
  Names names{name_all(sort_namer, std::move(sorts)), name_all(namer, std::move(symbols))};
  names.sorts.insert(names.sorts.begin(), sort_namer.name_for("Term"));
  for (std::size_t i = 0; i < rules.pool.size(); ++i) {
    const TermId term{i};
    if (rules.pool.is_variable(term)) names.variables[term] = namer.name_for(rules.pool.text(term));
  }
  return names;
}

Problem::Problem(const detail::Specification& specification, Names names)
    : specification_(specification), names_(std::move(names)), rules_(signature().symbol_count()) {
  std::set<Sort> used;
  for (std::uint32_t index = 0; index < signature().symbol_count(); ++index) {
    const runtime::SymbolInfo& info = signature()[symbols_.emplace_back(index)];
    used.insert(info.result);
    used.insert(info.arguments.begin(), info.arguments.end());
  }
  sorts_.assign(used.begin(), used.end());
  for (const Rule& rule : rules()) rules_[pool().symbol(rule.lhs).index()].push_back(&rule);
}

std::string Problem::unused_name(std::string wish) const {
  while (!signature().named(wish).empty()) wish += '\'';
  return wish;
}

std::string Problem::list_changed_names(std::string_view comment_mark) const {
  std::string lines;
  const auto compare = [&](std::string_view kind, const std::string& own,
                           const std::string& given) {
    if (own == given) return;
    lines.append(comment_mark).append(" The ").append(kind);
    std::string shown = own;  // A line end would end the comment.
    std::ranges::replace_if(shown, [](unsigned char byte) { return byte < ' '; }, '?');
    lines += ' ' + shown + " is written " + given + " here.\n";
  };
  for (const Sort sort : sorts_) {
    if (sort != runtime::any_sort) compare("sort", signature()[sort].name, name(sort));
  }
  for (const Symbol symbol : symbols_) compare("symbol", signature()[symbol].name, name(symbol));
  return lines;
}

std::vector<TermId> Problem::sides(const Rule& rule) {
  std::vector<TermId> result{rule.lhs, rule.rhs};
  for (const Condition& condition : rule.conditions) {
    result.insert(result.end(), {condition.left, condition.right});
  }
  return result;
}

std::map<TermId, Sort> Problem::variables(std::span<const TermId> terms) const {
  std::map<TermId, Sort> sorts;
  for (const TermId term : pool().subterms(terms)) {
    const auto arguments = pool().arguments(term);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!pool().is_variable(arguments[i])) continue;
      sorts[arguments[i]] = signature()[pool().symbol(term)].arguments[i];
    }
  }
  return sorts;
}

std::map<TermId, Sort> Problem::variables(const Rule& rule) const {
  std::map<TermId, Sort> sorts = variables(sides(rule));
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
                if (!pool().is_variable(at)) return name(pool().symbol(at));
                return variable ? variable(at) : name(at);
              }});
}

std::string Problem::joined(std::span<const Sort> sorts, std::string_view separator) const {
  std::string result;
  for (const Sort sort : sorts) {
    if (!result.empty()) result += separator;
    result += name(sort);
  }
  return result;
}

}  // namespace setjit::conversion
