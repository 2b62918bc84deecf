#include "mcrl2/printing/printer.hpp"

#include <algorithm>
#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include "mcrl2/printing/written_view.hpp"
#include "mcrl2/syntax/notation.hpp"

namespace setjit::mcrl2 {
namespace {

class TermPrinter {
public:
  using Handle = WrittenView::Term;
  using Entry = WrittenView::Entry;
  using Head = runtime::TermView::Head;

  TermPrinter(std::ostream& out, const Closures& closures, const runtime::TermView& view)
      : out_(out), view_(closures, view) {}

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
    text,
  };

  struct Task {
    Handle term;
    int detail;
    Step step;
    std::string_view text;
  };

  void later(Step step, Handle term, int detail = 0) { tasks_.push_back({term, detail, step}); }
  void later(std::string_view text) { tasks_.push_back({{}, 0, Step::text, text}); }
  void later_argument(Handle term, int index, int precedence = 0) {
    later(Step::term, view_.argument(term, index), precedence);
  }

  void perform(const Task& task) {
    const auto [term, detail, step, text] = task;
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
      case Step::text:
        text_ += text;
        return;
    }
  }

  void start(Handle term, int precedence) {
    if (start_higher_order(term, precedence)) return;
    const Head head = view_.head(term);
    if (head.arity == 0) {
      text_ += head.name;
    } else if (head.name == "@ratio") {
      bracket_if(quotient.precedence < precedence);
      later_argument(term, 1, quotient.right_precedence());
      later(" / ");
      later_argument(term, 0, quotient.left_precedence());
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

  void bracket_if(bool is_needed) {
    if (!is_needed) return;
    text_ += '(';
    later(")");
  }

  /// Prints a binder, an application, an update or a collection, and tells whether it was one.
  bool start_higher_order(Handle term, int precedence) {
    const Head head = view_.head(term);
    if (!head.symbol) return false;
    if (const WrittenView::Scope* scope = view_.enter(term)) {
      bracket_if(binder_precedence < precedence);
      text_.append(scope->binder->keyword).append(" ");
      put_variables(*scope);
      text_ += ". ";
      later(Step::term, view_.body(*scope));
      return true;
    }
    if (head.arity == 0) return false;
    if (head.name == application_name) {
      continue_arguments(term, 1, head.arity);
      later("(");
    } else if (head.name == update_name || head.name == "@changed") {
      later_update({view_.argument(term, 1), view_.argument(term, 2)});
    } else if (head.name == "@updated") {
      const auto updates = view_.entries(view_.argument(term, 1));
      if (!updates) return false;
      std::for_each(updates->rbegin(), updates->rend(),
                    [&](const Entry& one) { later_update(one); });
    } else {
      const bool is_collection =
          head.name.starts_with('{') || head.name == "@collection" || head.name == "@comprehension";
      return is_collection && start_collection(term, precedence);
    }
    later_argument(term, 0, postfix_precedence);
    return true;
  }

  void put_variables(const WrittenView::Scope& scope) {
    const auto& variables = scope.binder->variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const bool is_last = i + 1 == variables.size();
      text_ += scope.names[i];
      if (!is_last && variables[i + 1].second == variables[i].second) {
        text_ += ',';
      } else {
        text_.append(": ").append(variables[i].second).append(is_last ? "" : ", ");
      }
    }
  }

  void later_update(const Entry& update) {
    later("]");
    later(Step::term, update.value);
    later(" -> ");
    later(Step::term, update.key);
    later("[");
  }

  /// Insertions that are not yet done, around the collection of a function.
  bool start_collection(Handle term, int precedence) {
    std::vector<Entry> members;
    while (view_.is(term, set_insertion_name, 2) || view_.is(term, bag_insertion_name, 3)) {
      members.push_back({view_.argument(term, 0), view_.argument(term, 1)});
      term = view_.argument(term, view_.head(term).arity - 1);
    }
    if (!view_.is(term, "@collection", 1) && !view_.is(term, "@comprehension", 2)) return false;
    const Handle function = view_.argument(term, 0);
    const bool is_updated = view_.is(function, "@updated", 2);
    const Handle base = is_updated ? view_.argument(function, 0) : function;
    if (const WrittenView::Scope* scope = view_.enter(base)) {
      start_comprehension(*scope, function, is_updated);
      return true;
    }
    const auto stored =
        is_updated ? view_.entries(view_.argument(function, 1)) : std::vector<Entry>();
    const bool is_bag = view_.is(base, "@zero", 0);
    const bool is_complement = view_.is(base, "@always", 0);
    if (!stored || !(is_bag || is_complement || view_.is(base, "@never", 0))) return false;
    members.insert(members.end(), stored->begin(), stored->end());
    bracket_if(is_complement && prefix_precedence < precedence);
    text_ += is_complement ? "!{" : "{";
    later(is_bag && members.empty() ? ":}" : "}");
    for (std::size_t i = members.size(); i-- > 0;) {
      if (is_bag) later(Step::term, members[i].value);
      if (is_bag) later(": ");
      later(Step::term, members[i].key);
      if (i > 0) later(", ");
    }
    return true;
  }

  void start_comprehension(const WrittenView::Scope& scope, Handle function, bool is_updated) {
    text_ += "{ ";
    put_variables(scope);
    text_ += " | ";
    later(" }");
    if (!is_updated) return later(Step::term, view_.body(scope));
    later(")");
    later(scope.names.front());
    later("(");
    later(Step::term, function, postfix_precedence);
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
    bracket_if(infix.precedence < precedence);
    if (&infix == &cons) return continue_list(Step::links, term);
    later(Step::operand, term);
    later_argument(term, 0, infix.left_precedence());
  }

  void continue_arguments(Handle term, int index, std::uint32_t arity) {
    if (index + 1U == arity) {
      later(")");
    } else {
      later(Step::arguments, term, index + 1);
    }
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
           view_.head(view_.argument(difference, 1)).kind != runtime::TermKind::literal;
  }

  static constexpr const Infix& cons = *find_infix(cons_name);
  static constexpr const Infix& quotient = *find_infix("/");

  std::ostream& out_;
  WrittenView view_;
  std::vector<Task> tasks_;
  std::string text_;
};

}  // namespace

void print(std::ostream& out, const Closures& closures, const runtime::TermView& view,
           runtime::TermView::Handle term, int precedence) {
  TermPrinter(out, closures, view).print({term}, precedence);
}

void print(std::ostream& out, const Closures& closures, const automaton::RuleSet& rules,
           const automaton::Rule& rule) {
  const automaton::PoolView view(rules.signature, rules.pool);
  const auto put = [&](automaton::TermId term, int precedence) {
    print(out, closures, view, term.index(), precedence);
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
