// The verbs that walk through the state space of a linear process.

#include <utility>

#include "cli/prompt/verbs/verbs.hpp"
#include "cli/values.hpp"
#include "inspect/printing/states.hpp"

namespace setjit::cli {
namespace {

/// Lists the transitions from the current state, each with the parameters that it changes.
void list_transitions(const Request& request, Session::Walk& walk) {
  const std::vector<LinearProcess::Transition> transitions = walk.process.successors(walk.state());
  for (std::size_t i = 0; i < transitions.size(); ++i)
    request.out << inspect::show_transition(i + 1, walk.process, walk.state(), transitions[i])
                << '\n';
  if (transitions.empty()) request.note("There is no transition: this state is a deadlock.");
}

void show_arrival(const Request& request, Session::Walk& walk) {
  request.out << "state: " << inspect::show_state(walk.process, walk.state()) << '\n';
  list_transitions(request, walk);
}

}  // namespace

void state_verb(const Request& request) {
  const Session::Walk& walk = request.session.walk();
  request.out << "state: " << inspect::show_state(walk.process, walk.state()) << '\n';
  std::string way;
  for (const LinearProcess::Transition& taken : walk.taken)
    way += (way.empty() ? "" : " . ") + taken.label;
  request.note(way.empty() ? "(the initial state)" : "(after " + way + ')');
}

void transitions_verb(const Request& request) { list_transitions(request, request.session.walk()); }

void take_verb(const Request& request) {
  Session::Walk& walk = request.session.walk();
  std::vector<LinearProcess::Transition> transitions = walk.process.successors(walk.state());
  if (transitions.empty()) throw UsageError("this state is a deadlock; :back leaves it");
  const std::uint64_t number = parse_count(request.argument, 1, transitions.size());
  walk.taken.push_back(std::move(transitions[number - 1]));
  show_arrival(request, walk);
}

void back_verb(const Request& request) {
  Session::Walk& walk = request.session.walk();
  if (walk.taken.empty()) throw UsageError("this is the initial state");
  const std::uint64_t count =
      request.argument.empty() ? 1 : parse_count(request.argument, 1, walk.taken.size());
  walk.taken.resize(walk.taken.size() - count);
  show_arrival(request, walk);
}

}  // namespace setjit::cli
