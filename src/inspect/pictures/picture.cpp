#include "inspect/pictures/picture.hpp"

#include <algorithm>
#include <cmath>

#include "formats/first_order/declarations.hpp"
#include "inspect/pictures/graphviz.hpp"
#include "inspect/printing/display.hpp"

namespace setjit::inspect {
namespace {

// Past these, a box or a label would crowd out the rest of the picture.
constexpr std::size_t most_goals_drawn = 16;
constexpr std::size_t most_items_drawn = 8;
constexpr std::size_t most_legend_lines = 200;
constexpr std::size_t longest_item = 72;

/// For a label in Graphviz's HTML, which also expands `\N` and its like.
std::string as_markup(std::string_view text) {
  std::string markup;
  for (const char character : drawable_line(text)) {
    if (character == '\\') {
      markup += "\\\\";
    } else if (std::string_view("&<>\"[]").find(character) != std::string_view::npos) {
      markup += "&#" + std::to_string(character) + ';';
    } else {
      markup += character;
    }
  }
  return markup;
}

/// The line after the `most` that are drawn counts the others.
std::string line_or_rest(const std::vector<std::string>& lines, std::size_t index,
                         std::size_t most) {
  return index < most ? as_markup(lines[index])
                      : "and " + std::to_string(lines.size() - index) + " more";
}

std::string label_of(std::string_view text) {
  return text.empty() ? R"("")" : "< " + as_markup(text) + " >";
}

std::string label_with_outputs(std::string_view text, const std::vector<std::string>& outputs) {
  if (outputs.empty()) return label_of(text);
  return "< " + as_markup(text) + R"(<br/><font color="firebrick"><b> )" +
         as_markup(picture_list(outputs)) + "</b></font> >";
}

}  // namespace

void Picture::add_state(const std::string& node, std::string_view label, std::string_view name,
                        const std::vector<std::string>& goals, bool dashed) {
  body_ += "  " + node + R"( [label=<<table border="0" cellspacing="0"><tr><td align="left">)" +
           as_markup(label) + R"( </td><td align="right"><b>)" + as_markup(name) + "</b></td></tr>";
  if (!parts_.empty()) parts_.back().last_state = node;
  if (!goals.empty()) body_ += "<hr/>";
  for (std::size_t i = 0; i < goals.size() && i <= most_goals_drawn; ++i) {
    body_ += R"(<tr><td colspan="2" align="left">)" + line_or_rest(goals, i, most_goals_drawn) +
             "</td></tr>";
  }
  body_ += std::string("</table>>") + (dashed ? R"(, style="rounded,dashed")" : "") + "];\n";
}

void Picture::add_entry(const std::string& node, std::string_view label) {
  parts_.push_back({"to_" + node, node});
  add_note("to_" + node, label);
  add_edge("to_" + node, {node});
}

void Picture::add_note(const std::string& node, std::string_view text) {
  body_ += "  " + node + " [shape=none, height=0.2, label=" + label_of(text) + "];\n";
}

void Picture::add_edge(const std::string& source, const Target& target) {
  body_ += "  " + source + " -> " + target.node + " [label=" + label_of(target.label) +
           (target.dashed ? ", style=dashed" : "") + "];\n";
}

void Picture::add_hypertransition(const std::string& source, std::string_view label,
                                  const std::vector<std::string>& outputs,
                                  const std::vector<Target>& targets) {
  const std::string dot = "dot" + std::to_string(dots_++);
  body_ += "  " + dot + " [shape=point, width=0.1];\n  " + source + " -> " + dot +
           " [arrowhead=none, label=" + label_with_outputs(label, outputs) + "];\n";
  for (const Target& target : targets) add_edge(dot, target);
}

void Picture::add_transition(const std::string& source, std::string_view label,
                             const std::vector<std::string>& outputs,
                             const std::vector<Target>& targets) {
  if (targets.size() != 1) return add_hypertransition(source, label, outputs, targets);
  body_ += "  " + source + " -> " + targets.front().node +
           " [label=" + label_with_outputs(label, outputs) + "];\n";
}

void Picture::add_legend(const std::vector<std::string>& lines) {
  body_ += "  legend [shape=none, label=<";
  for (std::size_t i = 0; i < lines.size() && i <= most_legend_lines; ++i) {
    body_ += line_or_rest(lines, i, most_legend_lines) + R"(<br align="left"/>)";
  }
  body_ += " >];\n";
}

// Graphviz puts unconnected parts side by side, and its `pack` loses the labels of edges. So each
// row of parts hangs from the row above, by edges that are not drawn.
std::string Picture::rows() const {
  const auto columns =
      static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(parts_.size()) / 2)));
  std::string edges;
  for (std::size_t i = columns; i < parts_.size(); ++i) {
    const Part& above = parts_[i - columns];
    edges += "  " + above.last_state + " -> " + parts_[i].entry + " [style=invis, minlen=2];\n";
  }
  return edges;
}

std::string Picture::text(std::string_view caption) const {
  return "digraph automaton {\n  graph [fontname=Helvetica, nodesep=0.35, ranksep=0.3, label=" +
         label_of(caption) +
         "];\n  node [fontname=Helvetica, fontsize=11, shape=box, style=rounded, margin=0.04];\n"
         "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.7];\n" +
         body_ + rows() + "}\n";
}

std::string picture_position(const automaton::Positions& positions, automaton::Position position) {
  return position == automaton::root_position ? "ε" : positions.name(position);
}

std::string picture_obligation(const formats::Syntax& syntax, const runtime::TermView& view,
                               automaton::TermId subpattern, const std::string& position) {
  const auto print = [&](std::ostream& out) { syntax.print_term(out, view, subpattern.index()); };
  return excerpt(print, 48).text + '@' + position;
}

std::string picture_rule(const detail::Specification& specification, automaton::RuleId id) {
  const automaton::Rule& rule = specification.rules.rules[id.index()];
  const auto print = [&](std::ostream& out) {
    specification.syntax->print_rule(out, specification.rules, rule);
  };
  return (rule.built_in ? "" : 'R' + std::to_string(id.index() + 1) + ": ") +
         excerpt(print, 80).text;
}

std::string picture_list(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most_items_drawn); ++i) {
    text += (i == 0 ? "" : ", ") + drawable_line(items[i], longest_item);
  }
  if (items.size() <= most_items_drawn) return text;
  return text + " and " + std::to_string(items.size() - most_items_drawn) + " more";
}

std::vector<runtime::Symbol> symbols_with_rules(const automaton::RuleSet& rules,
                                                const std::set<std::string>& names) {
  std::vector<runtime::Symbol> found;
  for (const std::string& name : names) {
    const std::size_t before = found.size();
    std::ranges::copy_if(formats::find_symbols(rules.signature, name), std::back_inserter(found),
                         [&](runtime::Symbol symbol) {
                           return std::ranges::any_of(
                               rules.rules, [&](const automaton::Rule& rule) {
                                 return rules.pool.symbol(rule.lhs) == symbol;
                               });
                         });
    if (found.size() == before) throw Error(formats::quote(name) + " has no rules");
  }
  return found;
}

}  // namespace setjit::inspect
