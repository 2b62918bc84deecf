#include "inspect/printing/states.hpp"

#include "inspect/printing/display.hpp"

namespace setjit::inspect {
namespace {

/// The parameters in which `state` differs from `other`, or all where that is null.
std::string show_parameters(const LinearProcess& process, const LinearProcess::State& state,
                            const LinearProcess::State* other) {
  // A value with shared parts may be astronomic as text. This much fills a screen.
  constexpr std::size_t longest_whole = 2000;
  std::string text;
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (other != nullptr && (*other)[i] == state[i]) continue;
    text += (text.empty() ? "" : ", ") + process.parameters()[i] + " = " +
            excerpt(state[i], longest_whole).text;
  }
  return text;
}

}  // namespace

std::string show_state(const LinearProcess& process, const LinearProcess::State& state) {
  return state.empty() ? "no parameters" : show_parameters(process, state, nullptr);
}

std::string show_transition(std::size_t number, const LinearProcess& process,
                            const LinearProcess::State& source,
                            const LinearProcess::Transition& transition) {
  const std::string changes = show_parameters(process, transition.target, &source);
  return std::to_string(number) + '\t' + transition.label + (changes.empty() ? "" : "\t") + changes;
}

}  // namespace setjit::inspect
