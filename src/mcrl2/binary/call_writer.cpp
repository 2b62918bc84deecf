// The part of `ExpressionWriter` that writes a function with its arguments.
#include <algorithm>
#include <array>

#include "mcrl2/binary/expression_writer.hpp"
#include "mcrl2/binary/internal_functions.hpp"
#include "mcrl2/syntax/notation.hpp"

namespace setjit::mcrl2::binary {
namespace {

/// How the values of a list, a finite set or a finite bag are stored, and written out.
struct Enumeration {
  std::string_view empty;  ///< Its name, and its text.
  std::array<std::string_view, 3> links;
  std::string_view all_at_once;  ///< Takes the elements as its arguments.
  std::size_t width;             ///< A bag has a count after each element.

  std::string_view opening() const { return empty.substr(0, 1); }
  std::string_view closing() const { return empty.substr(empty.size() - 1); }
  bool is_list() const { return empty == mcrl2::empty_list_name; }
  bool is_link(const FunctionCall& call) const {
    return call.arguments.size() == width + 1 && !call.name.empty() &&
           std::ranges::count(links, call.name) != 0;
  }
  bool starts(const FunctionCall& call) const {
    return is_link(call) || (call.name == empty && call.arguments.empty()) ||
           (call.name == all_at_once && call.arguments.size() % width == 0);
  }
};

constexpr auto enumerations = std::to_array<Enumeration>({
    {"[]", {"|>"}, "@ListEnum", 1},
    {"{}", {"@fset_insert", "@fset_cons"}, "@SetEnum", 1},
    {"{:}", {"@fbag_insert", "@fbag_cons", "@fbag_cinsert"}, "@BagEnum", 2},
});

const Enumeration* find_enumeration(const FunctionCall& call) {
  const auto found = std::ranges::find_if(
      enumerations, [&](const Enumeration& enumeration) { return enumeration.starts(call); });
  return found == enumerations.end() ? nullptr : &*found;
}

/// A number as mCRL2's type checker leaves it, before it is turned into digits.
bool is_decimal(std::string_view name) {
  return !name.empty() && name.find_first_not_of("0123456789") == std::string_view::npos;
}

/// The arguments of a pattern are called `$1` to `$9`.
constexpr std::size_t most_pattern_arguments = 9;
char argument_key(std::size_t index) { return static_cast<char>('1' + index); }

std::size_t count_uses(std::string_view pattern, std::size_t index) {
  std::size_t uses = 0;
  for (std::size_t i = 0; i + 1 < pattern.size(); ++i)
    uses += pattern[i] == '$' && pattern[i + 1] == argument_key(index) ? 1 : 0;
  return uses;
}

}  // namespace

bool ExpressionWriter::expand_call(const FunctionCall& call, const Piece& piece) {
  const Identifiers::Function* const own = identifiers_.function(call.name);
  if (own == nullptr && !call.arguments.empty() && pattern_of({{call.name}}, 0)) return false;
  const std::vector<StreamTerm> sorts = sorts_.function_parts(call.sort);
  if (!call.arguments.empty() && sorts.size() != call.arguments.size() + 1) {
    stream_.fail("the file is damaged: the arguments of " + formats::quote(call.name) +
                 " do not fit its sort");
  }
  const StreamTerm result = call.arguments.empty() ? call.sort : sorts.back();

  // What the checker finds for a built-in operation follows from the arguments. So does what it
  // finds for a finite set or bag, unless that is written out.
  using Kind = SortWriter::Kind;
  const Kind kind = sorts_.kind(result);
  const bool may_differ = find_enumeration(call) != nullptr ||
                          (kind == Kind::other_compound && call.name.starts_with('@'));
  const bool is_ascribed = own != nullptr         ? own->is_overloaded
                           : kind == Kind::number ? piece.demand == Demand::exact
                                                  : may_differ && piece.demand != Demand::fitting;
  if (is_ascribed) add("(");
  if (own != nullptr) {
    expand_own_call(call, *own);
  } else if (call.arguments.empty() && !sorts.empty() && !pattern_of(call, 0)) {
    expand_function_value(call, sorts);
  } else {
    expand_given_call(call, result,
                      {.term = piece.term, .is_operand = piece.is_operand && !is_ascribed});
  }
  if (is_ascribed) {
    add(" : ");
    add(sorts_.text(result));
    add(")");
  }
  return true;
}

void ExpressionWriter::expand_own_call(const FunctionCall& call,
                                       const Identifiers::Function& function) {
  add(function.identifier);
  if (call.arguments.empty()) return;
  add("(");
  add_list(call.arguments, function.is_overloaded ? Demand::exact : Demand::fitting);
  add(")");
}

void ExpressionWriter::expand_given_call(const FunctionCall& call, StreamTerm result,
                                         const Piece& piece) {
  if (data_.is_numeral(piece.term)) return add(data_.decimal(piece.term));
  if (call.arguments.empty() && is_decimal(call.name)) return add(call.name);
  if (expand_enumeration(call, piece.is_operand) || expand_comprehension(call)) return;
  std::vector<Piece> arguments;
  for (const StreamTerm argument : call.arguments)
    arguments.push_back({.term = argument, .demand = Demand::inferred});
  // Membership takes a set of any sort that fits, and is quicker in one that is written out.
  if (call.name == "in" && !arguments.empty()) arguments.back().demand = Demand::fitting;
  expand_operation(call, arguments, result, piece.is_operand);
}

bool ExpressionWriter::expand_enumeration(const FunctionCall& call, bool is_operand) {
  const Enumeration* const enumeration = find_enumeration(call);
  if (enumeration == nullptr) return false;
  std::vector<StreamTerm> elements;
  StreamTerm rest;
  if (call.name == enumeration->all_at_once)
    elements.assign(call.arguments.begin(), call.arguments.end());
  for (std::optional link = call; link && enumeration->is_link(*link); link = data_.call(rest)) {
    elements.insert(elements.end(), link->arguments.begin(), link->arguments.end() - 1);
    rest = link->arguments.back();
  }
  if (rest && data_.constant(rest) == enumeration->empty) rest = {};
  if (elements.empty()) {
    add(enumeration->empty);
    return true;
  }

  // A pattern can match `a |> l`, but not `[a] ++ l`.
  const bool is_linked = rest && enumeration->is_list();
  add(rest && is_operand ? "(" : "");
  add(is_linked ? "" : enumeration->opening());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (i > 0) add(is_linked ? " |> " : i % enumeration->width != 0 ? ": " : ", ");
    add(elements[i], Demand::inferred, true);
  }
  add(is_linked ? "" : enumeration->closing());
  if (rest) {
    add(is_linked ? " |> " : " + ");
    add(rest, Demand::inferred, true);
    add(is_operand ? ")" : "");
  }
  return true;
}

/// The pattern for these would hide the body from the enumerator in a call.
bool ExpressionWriter::expand_comprehension(const FunctionCall& call) {
  const bool is_whole = call.arguments.size() == 1
                            ? call.name == "@setcomp" || call.name == "@bagcomp"
                            : call.arguments.size() == 2 &&
                                  (call.name == "@set" || call.name == "@bag") &&
                                  is_as_wanted(call.arguments.back(), '0');
  if (!is_whole || !stream_.is(call.arguments.front(), "Binder", 3)) return false;
  const std::span<const StreamTerm> lambda = stream_.arguments(call.arguments.front());
  if (stream_.name(lambda[0]) != "Lambda") return false;
  add("{");
  add_declarations(stream_.elements(lambda[1]));
  add(" | ");
  add(lambda[2], Demand::fitting);
  add("}");
  return true;
}

/// A built-in operation without its arguments is the lambda that calls it.
void ExpressionWriter::expand_function_value(const FunctionCall& call,
                                             std::span<const StreamTerm> sorts) {
  const std::size_t arity = sorts.size() - 1;
  if (arity > most_pattern_arguments)
    stream_.fail("the file is damaged: it does not declare " + formats::quote(call.name));
  std::vector<Piece> arguments;
  for (std::size_t i = 0; i < arity; ++i) {
    arguments.push_back({.text = identifiers_.private_variable(argument_key(i))});
    add(i == 0 ? "(lambda " : ", ");
    add(arguments.back());
    add(": ");
    add(sorts_.text(sorts[i]));
  }
  add(". (");
  expand_operation(call, arguments, sorts.back(), false);
  add(" : ");
  add(sorts_.text(sorts.back()));
  add("))");
}

bool ExpressionWriter::is_as_wanted(StreamTerm argument, char wanted) {
  const std::string_view name = data_.constant(argument);
  if (wanted == '0') return name == "@false_" || name == "@zero_" || name == "{}" || name == "{:}";
  if (wanted == '1')
    return name == "@true_" || (data_.is_numeral(argument) && data_.decimal(argument) == "1");
  return data_.is_numeral(argument);
}

std::optional<std::string_view> ExpressionWriter::pattern_of(const FunctionCall& call,
                                                             std::size_t arity) {
  for (const InternalFunction& entry : internal_functions(call.name)) {
    bool applies = entry.arguments.size() == arity;
    for (std::size_t i = 0; applies && i < arity; ++i) {
      applies = entry.arguments[i] == '.' ||
                (!call.arguments.empty() && is_as_wanted(call.arguments[i], entry.arguments[i]));
    }
    if (applies) return entry.text;
  }
  return std::nullopt;
}

void ExpressionWriter::expand_operation(const FunctionCall& call, std::span<const Piece> arguments,
                                        StreamTerm result, bool is_operand) {
  const std::optional<std::string_view> pattern = pattern_of(call, arguments.size());
  if (pattern && pattern->size() == 2 && pattern->front() == '$') {
    const Piece& only = arguments[pattern->back() - argument_key(0)];
    return add({only.text, only.term, Demand::fitting, is_operand});
  }
  const bool is_infix = arguments.size() == 2 && mcrl2::find_infix(call.name) != nullptr;
  if (pattern || is_infix || (arguments.size() == 1 && mcrl2::is_prefix(call.name))) {
    add(is_operand ? "(" : "");
    if (pattern) {
      expand_pattern(*pattern, arguments, result);
    } else {
      expand_pattern(is_infix ? "$1 " : "", arguments, result);
      add(call.name);
      expand_pattern(is_infix ? " $2" : "$1", arguments, result);
    }
    return add(is_operand ? ")" : "");
  }
  if (!is_identifier(call.name)) {
    stream_.fail(call.name.starts_with('@')
                     ? "mCRL2's internal function " + formats::quote(call.name) +
                           " is not supported"
                     : "the file is damaged: it does not declare " + formats::quote(call.name));
  }
  add(call.name);
  for (const Piece& argument : arguments) {
    add(&argument == &arguments.front() ? "(" : ", ");
    add(argument);
  }
  add(arguments.empty() ? "" : ")");
}

/// An argument that the pattern repeats is written once, in a `whr`.
void ExpressionWriter::expand_pattern(std::string_view pattern, std::span<const Piece> arguments,
                                      StreamTerm result) {
  std::vector<std::size_t> repeated;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].term && count_uses(pattern, i) > 1) repeated.push_back(i);
  }
  const auto add_argument = [&](std::size_t index) {
    add({arguments[index].text, arguments[index].term, arguments[index].demand, true});
  };
  add(repeated.empty() ? "" : "((");
  for (std::size_t at = 0; (at = pattern.find('$')) != std::string_view::npos;) {
    add(pattern.substr(0, at));
    const char key = pattern[at + 1];
    pattern.remove_prefix(at + 2);
    const auto index = static_cast<std::size_t>(key - argument_key(0));
    if (key == 'S') {
      add(sorts_.text(sorts_.element(result)));
    } else if (index < arguments.size() && std::ranges::count(repeated, index) == 0) {
      add_argument(index);
    } else {
      add(identifiers_.private_variable(key));
    }
  }
  add(pattern);
  for (const std::size_t index : repeated) {
    add(index == repeated.front() ? ") whr " : ", ");
    add(identifiers_.private_variable(argument_key(index)));
    add(" = ");
    add_argument(index);
  }
  add(repeated.empty() ? "" : " end)");
}

}  // namespace setjit::mcrl2::binary
