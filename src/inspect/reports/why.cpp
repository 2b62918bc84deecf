#include "inspect/reports/why.hpp"

#include <algorithm>
#include <ostream>
#include <sstream>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/plain/prelude.hpp"
#include "formats/wst/syntax.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/printing/notation.hpp"
#include "inspect/queries/instances.hpp"
#include "library/rewriter.hpp"

namespace setjit::inspect {
namespace {

using automaton::Condition;
using automaton::TermId;

/// Why a rule does not apply.
struct Obstacle {
  std::string reason;
  std::vector<Term> found;  ///< The terms that were not as the rule wants them.
};

class Explainer {
public:
  Explainer(std::ostream& out, Engine& engine, const ExplanationHost& host)
      : out_(out),
        engine_(engine),
        host_(host),
        trs_(detail::Access::rewriter(engine).store().trs()),
        specification_(detail::Access::specification(engine)),
        signature_(specification_.rules.signature),
        pool_(specification_.rules.pool) {
    const auto& rules = specification_.rules.rules;
    for (std::size_t index = 0; index < rules.size(); ++index) {
      rules_of_[pool_.symbol(rules[index].lhs)].push_back(index);
    }
  }

  void explain(const Term& normal_form) {
    constexpr int most_causes = 4;
    Term stuck = first_stuck_in(normal_form);
    if (!stuck) out_ << "Nothing is stuck: no symbol in " << show(normal_form) << " has rules.\n";
    std::unordered_set<Term> explained;
    for (int causes = 0; stuck && causes < most_causes && explained.insert(stuck).second;
         ++causes) {
      stuck = explain_head(stuck);
    }
  }

private:
  runtime::Symbol head(const Term& term) const {
    if (term.is_variable() || term.is_literal()) return {};
    return detail::Access::symbol(specification_, term.symbol());
  }

  bool is_builtin(runtime::Symbol symbol) const {
    if (!symbol) return false;
    const runtime::SymbolInfo& info = signature_[symbol];
    return info.builtin != nullptr || (info.predefined && info.arity() > 0);
  }

  bool is_stuck(const Term& term) const {
    return rules_of_.contains(head(term)) || is_builtin(head(term));
  }

  Term first_stuck_in(const Term& root) const {
    std::unordered_set<Term> seen;
    for (std::vector<Term> open{root}; !open.empty();) {
      if (stop_.stop_requested()) throw Stopped(StopReason::cancelled);
      Term term = std::move(open.back());
      open.pop_back();
      if (is_stuck(term)) return term;
      // Only a fork can lead to a subterm again and again.
      if (term.arity() > 1 && !seen.insert(term).second) continue;
      for (std::size_t i = term.arity(); i-- > 0;) open.push_back(term[i]);
    }
    return {};
  }

  /// Returns the first stuck term that stood in a rule's way, if there is one.
  Term explain_head(const Term& term) {
    out_ << host_.heading(show(term)) << " is stuck:\n";
    if (is_builtin(head(term))) out_ << "  the built-in operation has no value here\n";
    Term cause;
    for (std::size_t i = 0; signature_[head(term)].predefined && i < term.arity() && !cause; ++i) {
      if (is_stuck(term[i])) cause = term[i];
    }
    for (const std::size_t index : rules_of_[head(term)]) {
      out_ << "  " << show_rule(trs_, index) << '\n';
      const Obstacle obstacle = find_obstacle(specification_.rules.rules[index], term);
      out_ << "    " << host_.reason(obstacle.reason) << '\n';
      for (const Term& found : obstacle.found) {
        if (!cause && is_stuck(found)) cause = found;
      }
    }
    return cause;
  }

  Obstacle find_obstacle(const automaton::Rule& rule, const Term& term) {
    Substitution values;
    if (auto mismatch = match(rule.lhs, term, values)) return *mismatch;
    for (const Condition& condition : rule.conditions) {
      if (auto failure = test(condition, values)) return *failure;
    }
    return {"applies, but was not tried"};
  }

  std::optional<Obstacle> match(TermId pattern, const Term& subject, Substitution& values) const {
    struct Subproblem {
      TermId pattern;
      Term subject;
      std::size_t depth;
      std::uint32_t argument;
    };
    Position position;
    for (std::vector<Subproblem> goals{{pattern, subject, 0, 0}}; !goals.empty();) {
      const Subproblem goal = std::move(goals.back());
      goals.pop_back();
      position.resize(goal.depth);
      if (goal.depth > 0) position.back() = goal.argument + 1;

      if (pool_.is_variable(goal.pattern)) {
        const Term& value = values.emplace(goal.pattern, goal.subject).first->second;
        if (value == goal.subject) continue;
        return Obstacle{"needs " + show(goal.pattern) + " to be both " + show(value) + " and " +
                            show(goal.subject),
                        {value, goal.subject}};
      }
      if (!has_head(goal.subject, pool_.symbol(goal.pattern))) {
        const std::string place = position.empty() ? "" : " at " + show_position(position);
        return Obstacle{"needs " + show(goal.pattern) + place + ", but finds " +
                            (goal.subject.is_variable() ? "the variable " : "") +
                            show(goal.subject) + constant_remark(goal.pattern),
                        {goal.subject}};
      }
      const auto arguments = pool_.arguments(goal.pattern);
      for (auto i = static_cast<std::uint32_t>(arguments.size()); i-- > 0;) {
        goals.push_back({arguments[i], goal.subject[i], goal.depth + 1, i});
      }
    }
    return std::nullopt;
  }

  bool has_head(const Term& term, runtime::Symbol symbol) const {
    if (!signature_[symbol].literal) return head(term) == symbol;
    return term.is_literal() && term.name() == signature_[symbol].name;
  }

  std::optional<Obstacle> test(const Condition& condition, Substitution& values) {
    const auto evaluate = [&](TermId side) {
      return host_.normalize(instantiate(engine_, pool_, side, values));
    };
    const std::string fails = "matches, but ";
    const Term left = evaluate(condition.left);
    if (const runtime::Symbol test = pool_.symbol(condition.left)) {
      const std::string_view type = formats::tested_type(signature_[test]);
      if (!type.empty() && head(left) != signature_.truth_value(true)) {
        const TermId variable = pool_.arguments(condition.left).front();
        return Obstacle{"needs " + show(variable) + " to be of type " + std::string(type) +
                            ", but finds " + show(values.at(variable)),
                        {values.at(variable)}};
      }
    }
    const std::string left_is = show(condition.left) + " is " + show(left);
    if (condition.kind == Condition::Kind::matches) {
      std::optional<Obstacle> mismatch = match(condition.right, left, values);
      if (mismatch) {
        mismatch->reason = fails + left_is + ", which does not match " + show(condition.right);
      }
      return mismatch;
    }
    const Term right = evaluate(condition.right);
    if ((left == right) == (condition.kind == Condition::Kind::equal)) return std::nullopt;
    const std::string written = show(condition.right);
    const std::string value = show(right);
    if (left == right) {
      return Obstacle{fails + left_is + (written == value ? "" : ", and so is " + written), {left}};
    }
    return Obstacle{
        fails + left_is + (written == value ? ", not " : " and " + written + " is ") + value,
        {left, right}};
  }

  /// Says so where a pattern is a constant that its writer probably meant as a variable.
  std::string constant_remark(TermId pattern) const {
    const runtime::SymbolInfo& symbol = signature_[pool_.symbol(pattern)];
    const std::string& name = symbol.name;
    const auto* wst = dynamic_cast<const formats::WstSyntax*>(specification_.syntax.get());
    if (wst != nullptr && std::ranges::count(wst->suspect_constants, name) != 0) {
      return "; " + name + " is a constant, since no section (VAR ...) lists it";
    }
    // These letters are common names of variables, but the convention leaves them to symbols.
    const bool is_letter =
        name.size() == 1 && std::string_view("hijklpqrt").find(name) != std::string_view::npos;
    if (specification_.syntax->format() != Format::plain || symbol.arity() > 0 || !is_letter)
      return {};
    return "; " + name + " is a constant, unless it is declared as a variable before its first use";
  }

  std::string show(const Term& term) const { return excerpt({term, host_.powers}).text; }

  std::string show(TermId term) const {
    std::ostringstream text;
    specification_.syntax->print_term(text, automaton::PoolView(signature_, pool_), term.index());
    return text.str();
  }

  std::ostream& out_;
  Engine& engine_;
  const ExplanationHost& host_;
  const std::stop_token stop_ = engine_.limits().stop;
  const Trs& trs_;
  const detail::Specification& specification_;
  const runtime::Signature& signature_;
  const automaton::TermPool& pool_;
  std::unordered_map<runtime::Symbol, std::vector<std::size_t>> rules_of_;
};

}  // namespace

void explain_stuck(std::ostream& out, Engine& engine, const Term& normal_form,
                   const ExplanationHost& host) {
  Explainer(out, engine, host).explain(normal_form);
}

}  // namespace setjit::inspect
