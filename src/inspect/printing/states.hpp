// States and transitions for a person to read.
#pragma once

#include <cstddef>
#include <string>

#include <setjit/explore.hpp>

namespace setjit::inspect {

/// `n = 1, b = true`
std::string show_state(const LinearProcess& process, const LinearProcess::State& state);

/// The number, the label, and the parameters that change, if any, with a tab between each two.
std::string show_transition(std::size_t number, const LinearProcess& process,
                            const LinearProcess::State& source,
                            const LinearProcess::Transition& transition);

}  // namespace setjit::inspect
