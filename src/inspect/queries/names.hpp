// What the names of a rule set mean.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/trs.hpp>

namespace setjit::inspect {

struct NamedSymbol {
  std::string name;
  std::size_t arity;
};

/// With those that a reader has made up.
std::size_t symbol_count(const Trs& trs);
/// Those that a user can write, in the order of their declaration.
std::vector<NamedSymbol> symbols_of(const Trs& trs);
/// Those that plain rules must declare before `term` can be read.
std::vector<NamedSymbol> symbols_to_declare(const Trs& trs, std::string_view term);
/// A literal is no symbol.
bool is_symbol(const Trs& trs, std::string_view name);
/// Throws unless some symbol has this name. The error suggests another.
void require_symbol(const Trs& trs, std::string_view name);
/// Not for mCRL2.
bool is_sort(const Trs& trs, const std::string& name);
/// A line for each declaration of the name, and one for its rules.
std::vector<std::string> describe_name(const Trs& trs, std::string_view name);
/// `; did you mean 'f'?`, or nothing.
std::string hint_for_name(const Trs& trs, std::string_view name);

/// The indices of a symbol's rules. For no name, those of all numbered rules.
std::vector<std::size_t> rules_of(const Trs& trs, std::string_view name);
/// In alphabetical order.
std::vector<std::string> variables_of_last_rule(const Trs& trs);

}  // namespace setjit::inspect
