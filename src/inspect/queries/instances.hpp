#pragma once

#include <unordered_map>

#include <setjit/engine.hpp>

#include "automaton/rules/term_pool.hpp"

namespace setjit::inspect {

/// Values for variables of a pool.
using Substitution = std::unordered_map<automaton::TermId, Term>;

/// Builds `term` in `engine`. Variables that `values` lacks stay.
Term instantiate(Engine& engine, const automaton::TermPool& pool, automaton::TermId term,
                 Substitution values);

}  // namespace setjit::inspect
