// What plain rules have without declaring it: operators, functions, types and truth values.
//
// The operators are in the signature from the start. A function is added at its first use, so that
// a file is free to use the name for something else.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "automaton/rules/rule_set.hpp"
#include "formats/first_order/declarations.hpp"

namespace setjit::formats {

/// A signature with the built-in types, `true`, `false` and the operators.
runtime::Signature prelude_signature();

/// None where the signature has no such symbol. Only `-` has two.
runtime::Symbol find_symbol(const runtime::Signature& signature, std::string_view name,
                            std::size_t arity);

/// A symbol without sorts: the built-in function of that name and arity if there is one and it is
/// `wanted`, and otherwise one that computes nothing.
runtime::SymbolInfo symbol_named(std::string_view name, std::size_t arity, bool wanted = true);
bool is_function(std::string_view name, std::size_t arity);

/// The symbol that tests for the type in `n:Int`. It is added if it is new.
runtime::Symbol type_test(runtime::Signature& signature, const Name& type);
/// The type that a symbol tests for. Empty for any other symbol.
std::string_view tested_type(const runtime::SymbolInfo& symbol);

/// Appends the built-in rules of `&&`, `||`, `!`, `==` and `!=`. Only an engine sees them.
void add_logic(automaton::RuleSet& rules, bool keeps_rule_order);

/// The engine rewrites the `t` of `p := t` only as far as it is needed. A pattern that matches a
/// thunk could tell that from the normal form, so where there is one, `t` is normalised whole.
void normalise_subjects(automaton::RuleSet& rules);

}  // namespace setjit::formats
