#pragma once

#include <optional>
#include <set>

#include "conversion/peers/problem.hpp"

namespace setjit::conversion {

/// A symbol outside `data` that may stay in a closed normal form of one of `sorts`, or lead to one
/// that does, because its rules are not seen to cover all arguments that are made of `data`.
std::optional<Symbol> find_partial_symbol(const Problem& problem, std::set<Sort> sorts,
                                          const std::set<Symbol>& data);

}  // namespace setjit::conversion
