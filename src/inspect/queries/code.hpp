// An engine's native code.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include <setjit/engine.hpp>

namespace setjit::inspect {

/// The LLVM IR of every symbol's rules, before or after LLVM's optimiser.
std::string ir_of(const Engine& engine, bool optimised);
/// Whether some patterns match calls, so that the code must take one step at a time.
bool takes_single_steps(const Engine& engine);
/// The code lasts as long as the result. That tells whether the optimiser is at work on it.
std::function<bool()> keep_code(const Engine& engine);

/// The terms that came with the rules, one at a time.
std::size_t given_term_count(const Trs& trs);
Term given_term(Engine& engine, std::size_t index);

/// These spend the budget of a load on what some terms can reach: those that came with the rules,
/// or `texts`. With `expects_others`, the rest of the budget
/// goes to the other rules.
void compile_for_given_terms(Engine& engine);
void compile_for(Engine& engine, std::span<const std::string> texts, bool expects_others);

}  // namespace setjit::inspect
