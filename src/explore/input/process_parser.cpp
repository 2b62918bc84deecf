// The grammar of a linear process, by recursive descent:
//
//   choice  = guarded { "+" guarded }
//   guarded = "sum" variables "." guarded | expression "->" guarded [ "<>" guarded ]
//           | "(" choice ")" | "delta" | actions "." call
//   actions = action { "|" action } | "(" actions ")"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <unordered_set>
#include <utility>

#include "explore/input/process_text.hpp"
#include "mcrl2/syntax/parser.hpp"

namespace setjit::explore {
namespace {

using mcrl2::Lexer;
using mcrl2::Token;

constexpr formats::Limit process_depth_limit{200, "levels of nesting in a process"};

bool ends_section(const Lexer& lexer) {
  return lexer.at(Token::Kind::section) || lexer.at(Token::Kind::end);
}

bool is_at_any(const Lexer& lexer, std::initializer_list<std::string_view> marks) {
  return std::ranges::any_of(marks, [&](std::string_view mark) { return lexer.at(mark); });
}

/// The first token ahead, outside all brackets, that ends a condition or an action.
std::string_view next_process_operator(Lexer ahead) {
  for (std::size_t depth = 0; !ends_section(ahead); ahead.next()) {
    if (depth == 0 && is_at_any(ahead, {"->", ".", "+", "|", "<>", ")", ";"})) break;
    if (is_at_any(ahead, {"(", "[", "{"})) ++depth;
    if (depth != 0 && is_at_any(ahead, {")", "]", "}"})) --depth;
  }
  return ahead.peek().text;
}

/// These come first, since linearising the model would not remove them.
void refuse_time_and_probability(const mcrl2::Source& source) {
  std::string_view section;
  for (Lexer lexer(source); !lexer.at(Token::Kind::end); lexer.next()) {
    if (lexer.at(Token::Kind::section)) section = lexer.peek().text;
    if (section != "proc" && section != "init") continue;
    if (lexer.at("@")) source.fail(lexer.peek().offset, "time ('@') is not supported");
    if (lexer.at("dist")) {
      source.fail(lexer.peek().offset, "probabilistic choice ('dist') is not supported");
    }
  }
}

class ProcessParser {
public:
  explicit ProcessParser(const mcrl2::Source& source) : source_(source), lexer_(source) {}

  ProcessText parse() && {
    std::vector<Lexer> processes;
    std::vector<Lexer> initials;
    while (!lexer_.at(Token::Kind::end)) {
      const std::string_view section = lexer_.next().text;
      if (section == "act") parse_action_section();
      if (section == "glob") parse_global_section();
      if (section == "proc") processes.push_back(lexer_);
      if (section == "init") initials.push_back(lexer_);
      while (!ends_section(lexer_)) lexer_.next();
    }
    if (initials.empty()) {
      throw InputError(source_.name(), 0, 0, "there is no process to explore: 'init' is missing");
    }
    if (initials.size() > 1) source_.fail(initials[1].peek().offset, "'init' is given twice");
    try {
      for (const Lexer& process : processes) parse_process_section(process);
      parse_initial_section(initials.front());
    } catch (const InputError& error) {
      throw NotLinear(error);
    }
    return std::move(text_);
  }

private:
  void parse_action_section() {
    while (!ends_section(lexer_)) {
      ActionDeclaration& declaration = text_.actions.emplace_back();
      do {
        declaration.names.push_back(lexer_.expect_name("the name of an action"));
        action_names_.insert(declaration.names.back().text);
      } while (lexer_.accept(","));
      if (lexer_.accept(":")) declaration.sorts = mcrl2::parse_product(lexer_);
      lexer_.expect(";");
    }
  }

  void parse_global_section() {
    while (!ends_section(lexer_)) {
      parse_variables(text_.globals);
      lexer_.expect(";");
    }
  }

  void parse_variables(std::vector<mcrl2::TypedNames>& into) {
    do {
      into.push_back(mcrl2::parse_typed_names(lexer_));
    } while (lexer_.accept(","));
  }

  void parse_process_section(const Lexer& start) {
    for (lexer_ = start; !ends_section(lexer_);) {
      if (!text_.name.text.empty()) fail("a linear process has one equation; this is a second");
      text_.name = lexer_.expect_name("the name of a process");
      if (lexer_.accept("(") && !lexer_.accept(")")) {
        parse_variables(text_.parameters);
        lexer_.expect(")");
      }
      lexer_.expect("=");
      text_.body = parse_choice(0);
      if (!lexer_.accept(";")) lexer_.fail_expecting("'+' or ';' in a linear process");
    }
  }

  void parse_initial_section(const Lexer& start) {
    lexer_ = start;
    if (text_.name.text.empty()) fail("a linear process has one 'proc' equation; here is none");
    text_.initial = parse_process_call();
    if (!lexer_.accept(";")) lexer_.fail_expecting("';' after the initial state");
    if (!ends_section(lexer_)) lexer_.fail_expecting("the next section");
  }

  ProcessExpression parse_choice(std::size_t depth) {
    ProcessExpression choice{ProcessExpression::Kind::choice, lexer_.peek().offset};
    do {
      choice.parts.push_back(parse_guarded(depth));
    } while (lexer_.accept("+"));
    return choice;
  }

  ProcessExpression parse_guarded(std::size_t depth) {
    using enum ProcessExpression::Kind;
    ProcessExpression process{choice, lexer_.peek().offset};
    source_.check(process_depth_limit, depth, process.offset);
    if (lexer_.accept("sum")) {
      process.kind = sum;
      parse_variables(process.variables);
      lexer_.expect(".");
      process.parts.push_back(parse_guarded(depth + 1));
      return process;
    }
    const std::string_view upcoming = next_process_operator(lexer_);
    if (upcoming == "->") {
      process.kind = condition;
      process.condition = mcrl2::parse_expression(lexer_);
      lexer_.expect("->");
      process.parts.push_back(parse_guarded(depth + 1));
      if (lexer_.accept("<>")) process.parts.push_back(parse_guarded(depth + 1));
    } else if (upcoming != "." && upcoming != "|" && lexer_.accept("(")) {
      process = parse_choice(depth + 1);
      if (!lexer_.accept(")")) lexer_.fail_expecting("'+' or ')' in a linear process");
    } else if (!lexer_.accept("delta")) {
      process.kind = step;
      parse_actions(process.actions, depth);
      if (!lexer_.accept(".")) {
        lexer_.fail_expecting("'.' and " + formats::quote(text_.name.text) + " after the action");
      }
      process.next = parse_process_call();
    }
    return process;
  }

  void parse_actions(std::vector<CallText>& into, std::size_t depth) {
    source_.check(process_depth_limit, depth, lexer_.peek().offset);
    do {
      if (lexer_.accept("(")) {
        parse_actions(into, depth + 1);
        lexer_.expect(")");
      } else if (!lexer_.accept("tau")) {
        if (lexer_.at(text_.name.text) && !action_names_.contains(text_.name.text)) {
          lexer_.fail_expecting("an action");
        }
        into.push_back(parse_call(lexer_.expect_name("an action")));
      }
    } while (lexer_.accept("|"));
  }

  CallText parse_process_call() {
    if (!lexer_.at(text_.name.text)) {
      lexer_.fail_expecting("the linear process " + formats::quote(text_.name.text));
    }
    return parse_call(lexer_.next());
  }

  CallText parse_call(const Token& name) {
    CallText call{name};
    if (!lexer_.accept("(")) return call;
    call.assigns = lexer_.at(")") || is_at_assignment();
    if (lexer_.accept(")")) return call;
    do {
      CallText::Argument& argument = call.arguments.emplace_back();
      if (call.assigns) {
        argument.parameter = lexer_.expect_name("a parameter");
        lexer_.expect("=");
      }
      argument.value = mcrl2::parse_expression(lexer_);
    } while (lexer_.accept(","));
    if (!lexer_.accept(")")) lexer_.fail_expecting("',' or ')'");
    return call;
  }

  bool is_at_assignment() const {
    Lexer ahead = lexer_;
    return ahead.next().kind == Token::Kind::name && ahead.at("=");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    source_.fail(lexer_.peek().offset, cause);
  }

  const mcrl2::Source& source_;
  Lexer lexer_;
  ProcessText text_;
  std::unordered_set<std::string_view> action_names_;
};

}  // namespace

ProcessText parse_process(const mcrl2::Source& source) {
  refuse_time_and_probability(source);
  return ProcessParser(source).parse();
}

}  // namespace setjit::explore
