// A small state space in Graphviz's language. A state is a box that lists the parameters which are
// not the same in all states. An arrow from nowhere marks the initial state, and red a deadlock.

#include <algorithm>
#include <string>
#include <vector>

#include "cli/console/output.hpp"
#include "cli/state_space/files.hpp"
#include "inspect/pictures/graphviz.hpp"
#include "inspect/printing/display.hpp"

namespace setjit::cli {
namespace {

/// With its lines escaped, a longer list could pass the length that Graphviz allows a string.
constexpr std::size_t most_label_bytes = 4000;

/// Text for the inside of a quoted label, in which Graphviz expands `\N`, `&amp;` and their like.
std::string as_label_text(std::string_view text) {
  std::string escaped;
  for (const char character : inspect::drawable_line(text)) {
    if (character == '\\' || character == '"') escaped += '\\';
    escaped += character;
    if (character == '&') escaped += "amp;";
  }
  return escaped;
}

class StateSpacePicture {
public:
  explicit StateSpacePicture(const std::vector<std::string>& parameters)
      : parameters_(parameters), varies_(parameters.size()) {}

  void add_state(const LinearProcess::State& state) {
    states_.push_back(state);
    is_left_.push_back(false);
    for (std::size_t i = 0; i < state.size(); ++i)
      varies_[i] = varies_[i] || state[i] != states_.front()[i];
  }

  void add_transition(std::uint64_t source, std::string_view label, std::uint64_t target) {
    is_left_[source] = true;
    edges_ += "  " + std::to_string(source) + " -> " + std::to_string(target) + " [label=\" " +
              as_label_text(label) + " \"];\n";
  }

  /// States are expanded in order. So of those without a transition, the first `deadlocks` have
  /// none, and the search stopped before the others, which are dashed.
  std::string text(std::uint64_t deadlocks) const {
    std::string text =
        "digraph states {\n"
        "  node [fontname=Helvetica, fontsize=11, shape=box, style=rounded, height=0.3];\n"
        "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.7];\n"
        "  start [shape=point, style=invis];\n"
        "  start -> 0;\n";
    for (std::size_t number = 0; number < states_.size(); ++number) {
      text += "  " + std::to_string(number) + " [label=\"" + label(number) + '"';
      if (!is_left_[number]) {
        text += deadlocks != 0 ? ", color=firebrick, penwidth=2" : R"(, style="rounded,dashed")";
        deadlocks -= deadlocks != 0 ? 1 : 0;
      }
      text += "];\n";
    }
    return text + edges_ + "}\n";
  }

private:
  std::string label(std::size_t number) const {
    std::string lines;
    std::size_t left_out = 0;
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      if (!varies_[i] && states_.size() > 1) continue;
      if (lines.size() > most_label_bytes) {
        ++left_out;
        continue;
      }
      lines += as_label_text(inspect::drawable_line(parameters_[i], 72) + " = " +
                             inspect::excerpt(states_[number][i]).text) +
               "\\l";
    }
    return left_out == 0 ? lines : lines + "and " + std::to_string(left_out) + " more\\l";
  }

  const std::vector<std::string>& parameters_;
  std::vector<bool> varies_;
  std::vector<LinearProcess::State> states_;
  std::vector<bool> is_left_;
  std::string edges_;
};

}  // namespace

SearchResult search_into_picture(LinearProcess& process, SearchOptions options,
                                 const std::filesystem::path& file) {
  StateSpacePicture picture(process.parameters());
  options.on_state = [&](std::uint64_t, const LinearProcess::State& state) {
    picture.add_state(state);
  };
  options.on_transition = [&](std::uint64_t source, std::string_view label, std::uint64_t target) {
    picture.add_transition(source, label, target);
  };
  SearchResult result = process.search(options);
  if (!is_written(result)) return result;
  const std::string image = inspect::render_picture(picture.text(result.statistics.deadlocks),
                                                    *inspect::image_kind(file), "--max-states");
  replace_file(file, [&](Output& out) { out << image; });
  return result;
}

}  // namespace setjit::cli
