#include "formats/mcrl2/printer.hpp"

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "formats/mcrl2/notation.hpp"

namespace setjit::mcrl2 {
namespace {

class TermPrinter {
public:
  using Handle = runtime::TermView::Handle;
  using Head = runtime::TermView::Head;

  TermPrinter(std::ostream& out, const runtime::TermView& view) : out_(out), view_(view) {}

  void print(Handle term, int precedence) {
    constexpr std::size_t buffer_size = 1 << 14;
    later(Step::term, term, precedence);
    while (!tasks_.empty() && out_) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      perform(task);
      if (text_.size() >= buffer_size || tasks_.empty()) {
        out_ << text_;
        text_.clear();
      }
    }
  }

private:
  enum class Step : std::uint8_t {
    term,       ///< `detail` is the precedence of its place.
    operand,    ///< The operator of `term` and what follows it.
    arguments,  ///< Those of `term` from number `detail` on.
    elements,   ///< The rest of `[a, b]`.
    links,      ///< The rest of `a |> b |> l`.
    close,
  };

  struct Task {
    Handle term;
    int detail;
    Step step;
  };

  void later(Step step, Handle term = 0, int detail = 0) { tasks_.push_back({term, detail, step}); }
  void later_argument(Handle term, int index, int precedence = 0) {
    later(Step::term, view_.argument(term, index), precedence);
  }

  void perform(const Task& task) {
    const auto [term, detail, step] = task;
    switch (step) {
      case Step::term:
        return start(term, detail);
      case Step::operand: {
        const Infix& infix = *find_infix(view_.head(term).name);
        text_.append(" ").append(infix.name).append(" ");
        return later_argument(term, 1, infix.right_precedence());
      }
      case Step::arguments:
        text_ += ", ";
        return continue_arguments(term, detail, view_.head(term).arity);
      case Step::elements:
        text_ += is_cons(term) ? ", " : "]";
        if (is_cons(term)) continue_list(step, term);
        return;
      case Step::links:
        text_ += " |> ";
        if (is_cons(term)) return continue_list(step, term);
        return later(Step::term, term, cons.right_precedence());
      case Step::close:
        text_ += ')';
        return;
    }
  }

  void start(Handle term, int precedence) {
    const Head head = view_.head(term);
    if (head.arity == 0) {
      text_ += head.name;
    } else if (head.arity == 1 && is_prefix(head.name)) {
      text_ += head.name;
      later_argument(term, 0, prefix_precedence);
    } else if (const Infix* infix = head.arity == 2 ? find_infix(head.name) : nullptr) {
      start_infix(term, *infix, precedence);
    } else {
      text_.append(head.name).append("(");
      continue_arguments(term, 0, head.arity);
    }
  }

  void start_infix(Handle term, const Infix& infix, int precedence) {
    if (infix.name == "-" && is_negation(term)) {
      text_ += '-';
      return later_argument(term, 1, prefix_precedence);
    }
    if (&infix == &cons && is_enumeration(term)) {
      text_ += '[';
      return continue_list(Step::elements, term);
    }
    if (infix.precedence < precedence) {
      text_ += '(';
      later(Step::close);
    }
    if (&infix == &cons) return continue_list(Step::links, term);
    later(Step::operand, term);
    later_argument(term, 0, infix.left_precedence());
  }

  void continue_arguments(Handle term, int index, std::uint32_t arity) {
    later(index + 1U == arity ? Step::close : Step::arguments, term, index + 1);
    later_argument(term, index);
  }

  void continue_list(Step step, Handle list) {
    later(step, view_.argument(list, 1));
    later_argument(list, 0, step == Step::links ? cons.left_precedence() : 0);
  }

  bool is_cons(Handle term) const {
    const Head head = view_.head(term);
    return head.arity == 2 && head.name == cons_name;
  }

  bool is_enumeration(Handle list) const {
    while (is_cons(list)) list = view_.argument(list, 1);
    return view_.head(list).name == empty_list_name;
  }

  /// `-x` is read as `0 - x`, but `-1` as a number.
  bool is_negation(Handle difference) const {
    return view_.head(view_.argument(difference, 0)).name == "0" &&
           view_.head(view_.argument(difference, 1)).kind != runtime::TermKind::number;
  }

  static constexpr const Infix& cons = *find_infix(cons_name);

  std::ostream& out_;
  const runtime::TermView& view_;
  std::vector<Task> tasks_;
  std::string text_;
};

}  // namespace

void print(std::ostream& out, const runtime::TermView& view, runtime::TermView::Handle term,
           int precedence) {
  TermPrinter(out, view).print(term, precedence);
}

void print(std::ostream& out, const automaton::RuleSet& rules, const automaton::Rule& rule) {
  const automaton::PoolView view(rules.signature, rules.pool);
  const auto put = [&](automaton::TermId term, int precedence) {
    print(out, view, term.index(), precedence);
  };
  const int in_conjunction = rule.conditions.size() > 1 ? find_infix("&&")->precedence + 1 : 0;
  for (const automaton::Condition& condition : rule.conditions) {
    const runtime::Symbol right = rules.pool.symbol(condition.right);
    if (right == rules.signature.truth_value(true)) {
      put(condition.left, in_conjunction);
    } else if (right == rules.signature.truth_value(false)) {
      out << '!';
      put(condition.left, prefix_precedence);
    } else {
      put(condition.left, find_infix("==")->left_precedence());
      out << " == ";
      put(condition.right, find_infix("==")->right_precedence());
    }
    out << (&condition == &rule.conditions.back() ? " -> " : " && ");
  }
  put(rule.lhs, 0);
  out << " = ";
  put(rule.rhs, 0);
  out << ';';
}

}  // namespace setjit::mcrl2
