#include "mcrl2/binary/reader.hpp"

#include <set>
#include <utility>
#include <vector>

#include "mcrl2/binary/expression_writer.hpp"

namespace setjit::mcrl2::binary {
namespace {

struct StoredSummand {
  StreamTerm distribution;
  StreamTerm variables;
  StreamTerm condition;
  StreamTerm actions;  ///< None for a summand that is `delta`.
  StreamTerm time;
  StreamTerm assignments;
};

/// The items of a file, in the order in which they are stored.
struct StoredProcess {
  std::vector<StreamTerm> sorts;
  std::vector<StreamTerm> aliases;
  std::vector<StreamTerm> constructors;
  std::vector<StreamTerm> mappings;
  std::vector<StreamTerm> equations;
  StreamTerm actions;
  std::vector<StreamTerm> globals;
  StreamTerm parameters;
  std::vector<StoredSummand> summands;
  StreamTerm initial;
};

StoredProcess read_stored_process(TermStream& stream) {
  const StreamTerm kind = stream.item();
  if (stream.is(kind, "labelled_transition_system", 0))
    stream.fail("this is a state space of mCRL2's (.lts), and no linear process (.lps)");
  if (!stream.is(kind, "linear_process_specification", 0)) {
    stream.fail(
        "this binary file of mCRL2's is damaged, or no linear process (.lps): it starts with " +
        formats::quote(stream.name(kind)));
  }
  StoredProcess process;
  for (auto* section : {&process.sorts, &process.aliases, &process.constructors, &process.mappings,
                        &process.equations}) {
    *section = stream.counted_items();
  }
  process.actions = stream.item();
  process.globals = stream.counted_items();
  process.parameters = stream.item();
  for (std::uint64_t left = stream.count(); left > 0; --left) {
    process.summands.push_back(
        {stream.item(), stream.item(), stream.item(), stream.item(), stream.item(), stream.item()});
  }
  for (std::uint64_t left = stream.count(); left > 0; --left) {
    process.summands.push_back(
        {.variables = stream.item(), .condition = stream.item(), .time = stream.item()});
  }
  process.initial = stream.item();
  if (const StreamTerm more = stream.next()) stream.fail_expecting("the end", more);
  return process;
}

/// Each equation and each summand gets a line, and a name for messages.
class ModelWriter {
public:
  ModelWriter(const TermStream& stream, const StoredProcess& process, std::size_t file_size)
      : stream_(stream),
        process_(process),
        budget_(stream, file_size),
        data_(stream),
        identifiers_(budget_),
        sorts_(stream, process.aliases, identifiers_, budget_),
        expressions_(data_, sorts_, identifiers_, budget_) {}

  formats::Source write(std::string name) && {
    write_declarations();
    for (std::size_t i = 0; i < process_.equations.size(); ++i)
      write_equation(process_.equations[i], i + 1);
    write_process();
    formats::Source source(std::move(text_), std::move(name));
    source.name_parts(std::move(parts_));
    return source;
  }

private:
  void start_part(std::string name) { parts_.push_back({text_.size(), std::move(name)}); }

  const std::string& sort_text(StreamTerm sort) {
    const std::string& text = sorts_.text(sort);
    budget_.spend(text.size());
    return text;
  }

  void write_declarations() {
    for (const StreamTerm sort : process_.sorts) text_ += "sort " + sort_text(sort) + ";\n";
    for (const StreamTerm alias : process_.aliases)
      text_ += "sort " + sorts_.definition(alias) + ";\n";
    for (const StreamTerm function : process_.constructors) write_function("cons ", function);
    for (const StreamTerm function : process_.mappings) write_function("map ", function);
    for (const StreamTerm action : stream_.elements(process_.actions)) write_action(action);
    // Any sort may be a struct, whose functions must be known before an expression is written.
    for (std::size_t i = 0; i < stream_.size(); ++i) {
      if (stream_.is(StreamTerm{i}, "SortStruct", 1)) sorts_.text(StreamTerm{i});
    }
  }

  void write_function(std::string_view section, StreamTerm declared) {
    const std::optional<SortedName> function = data_.function(declared);
    if (!function) stream_.fail_expecting("a function", declared);
    text_.append(section).append(identifiers_.declare_function(function->name));
    text_ += ": " + sort_text(function->sort) + ";\n";
  }

  /// Unlike other names, an action's is part of the result, and so is never changed.
  std::string_view action_name(StreamTerm action) {
    const std::string_view name = stream_.name(stream_.parts(action, "ActId", 2).front());
    budget_.spend(name.size());
    if (!is_identifier(name))
      stream_.fail("the file is damaged: an action has the name " + formats::quote(name));
    return name;
  }

  void write_action(StreamTerm action) {
    text_.append("act ").append(*action_names_.insert(action_name(action)).first);
    const std::vector<StreamTerm> sorts = stream_.elements(stream_.arguments(action).back());
    for (const StreamTerm& sort : sorts)
      text_ += (&sort == &sorts.front() ? ": " : " # ") + sort_text(sort);
    text_ += ";\n";
  }

  void write_equation(StreamTerm equation, std::size_t number) {
    const std::span<const StreamTerm> parts = stream_.parts(equation, "DataEqn", 4);
    std::string line = guard(parts[1]);
    line += expressions_.operand(parts[2], Demand::exact);
    line += " = " + expressions_.text(parts[3]);
    start_part("equation " + std::to_string(number));
    if (const std::string variables = identifiers_.take_variables(); !variables.empty())
      text_ += "var " + variables + '\n';
    text_ += "eqn " + line + ";\n";
  }

  std::string guard(StreamTerm condition) {
    return data_.constant(condition) == "true" ? "" : expressions_.operand(condition) + " -> ";
  }

  void write_process() {
    while (action_names_.contains(process_name_)) process_name_ += '\'';
    // The user sees the names of the parameters, so they have the first choice.
    const std::string parameters = expressions_.declarations(stream_.elements(process_.parameters));
    start_part({});
    if (!process_.globals.empty())
      text_ += "glob " + expressions_.declarations(process_.globals) + ";\n";
    text_ += "proc " + process_name_ + in_brackets(parameters) + " =\n    delta";
    for (std::size_t i = 0; i < process_.summands.size(); ++i)
      write_summand(process_.summands[i], i + 1);
    text_ += ";\n";
    start_part("the initial state");
    const std::span<const StreamTerm> initial =
        stream_.parts(process_.initial, "LinearProcessInit", 2);
    text_ += "init " + distribution(initial.back()) + process_name_;
    text_ += arguments(initial.front()) + ";\n";
  }

  void write_summand(const StoredSummand& summand, std::size_t number) {
    const std::optional<SortedName> variable = data_.variable(summand.time);
    const bool is_timed = !variable || variable->name != "@undefined_real";
    if (!summand.actions && !is_timed) return;
    text_ += "\n  + ";
    start_part("summand " + std::to_string(number));
    const std::vector<StreamTerm> variables = stream_.elements(summand.variables);
    if (!variables.empty()) text_ += "sum " + expressions_.declarations(variables) + ". ";
    text_ += guard(summand.condition);
    text_ += summand.actions ? multi_action(summand.actions, parts_.back().name) : "delta";
    if (is_timed) text_ += " @ " + expressions_.operand(summand.time);
    if (!summand.actions) return;
    text_ += " . " + distribution(summand.distribution) + process_name_ + '(';
    const std::vector<StreamTerm> assignments = stream_.elements(summand.assignments);
    for (const StreamTerm& assignment : assignments) {
      const std::span<const StreamTerm> sides = stream_.parts(assignment, "DataVarIdInit", 2);
      text_ += (&assignment == &assignments.front() ? "" : ", ") + expressions_.text(sides.front());
      text_ += " = " + expressions_.text(sides.back());
    }
    text_ += ')';
  }

  /// Adds the actions' names to the summand's.
  std::string multi_action(StreamTerm list, std::string& summand_name) {
    std::string text;
    std::string names;
    for (const StreamTerm action : stream_.elements(list)) {
      const std::span<const StreamTerm> parts = stream_.parts(action, "Action", 2);
      const std::string name = (names.empty() ? "" : "|") + std::string(action_name(parts.front()));
      names += name;
      text += name + arguments(parts.back());
    }
    summand_name += ", with the action " + formats::quote(names.empty() ? "tau" : names);
    return text.empty() ? "tau" : text;
  }

  std::string arguments(StreamTerm list) {
    std::string text;
    for (const StreamTerm argument : stream_.elements(list))
      text += (text.empty() ? "" : ", ") + expressions_.text(argument);
    return in_brackets(text);
  }

  static std::string in_brackets(const std::string& text) {
    return text.empty() ? text : '(' + text + ')';
  }

  std::string distribution(StreamTerm stored) {
    const std::span<const StreamTerm> parts = stream_.parts(stored, "Distribution", 2);
    const std::vector<StreamTerm> variables = stream_.elements(parts.front());
    if (variables.empty()) return {};
    const std::string declared = expressions_.declarations(variables);
    return "dist " + declared + '[' + expressions_.text(parts.back()) + "] . ";
  }

  const TermStream& stream_;
  const StoredProcess& process_;
  TextBudget budget_;
  DataTerms data_;
  Identifiers identifiers_;
  SortWriter sorts_;
  ExpressionWriter expressions_;
  std::set<std::string_view> action_names_;
  std::string process_name_ = "P";
  std::string text_;
  std::vector<formats::Source::Part> parts_;
};

}  // namespace

formats::Source as_text(std::string bytes, std::string name) {
  if (!is_term_stream(bytes)) return {std::move(bytes), std::move(name)};
  TermStream stream(bytes, name);
  const StoredProcess process = read_stored_process(stream);
  return ModelWriter(stream, process, bytes.size()).write(std::move(name));
}

}  // namespace setjit::mcrl2::binary
