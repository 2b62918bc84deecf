#include "inspect/reports/trace.hpp"

#include <algorithm>
#include <ostream>

#include "formats/first_order/declarations.hpp"
#include "inspect/printing/display.hpp"
#include "inspect/printing/notation.hpp"
#include "library/matcher_parts.hpp"
#include "library/rewriter.hpp"

namespace setjit::inspect {
namespace {

class TracePrinter {
public:
  TracePrinter(std::ostream& out, Engine& engine, const TraceStyle& style, const TracePart& part,
               const std::function<void()>& on_line)
      : out_(out),
        rewriter_(detail::Access::rewriter(engine)),
        specification_(detail::Access::specification(engine)),
        rules_(specification_.rules),
        style_(style),
        part_(part),
        on_line_(on_line) {
    for (const std::string& name : style.symbols) formats::find_symbols(rules_.signature, name);
  }

  TraceEnd run(const Term& start) && {
    automaton::interpreters::Observer observer{[this](const Step& step) { on_step(step); }};
    if (style_.conditions) {
      observer.on_condition = [this](const ConditionTest& test) { on_condition(test); };
    }
    try {
      end_.reached = rewriter_.trace(start, observer);
      end_.is_normal = true;
    } catch (const PartEnded&) {
      end_.is_normal = false;
    }
    return std::move(end_);
  }

private:
  using Step = automaton::interpreters::Step;
  using ConditionTest = automaton::interpreters::ConditionTest;
  struct PartEnded {};

  void on_step(const Step& step) {
    const bool is_shown = shows(step.symbol);
    if (is_shown) print_step(step);
    if (step.depth > 0) return;
    ++end_.steps;
    if (!is_shown || ++shown_ < part_.most_shown) return;
    end_.reached = rewriter_.store().term(step.term);
    throw PartEnded();
  }

  void print_step(const Step& step) {
    const bool is_numbered = step.rule && step.rule.index() < rules_.rules.size() &&
                             !rules_.rules[step.rule.index()].built_in;
    indent(step.depth);
    out_ << show_position(detail::as_position(step.position)) << '\t'
         << (is_numbered ? std::to_string(step.rule.index() + 1) : "built-in") << '\t';
    print_term(step.term);
    if (style_.rule_texts && is_numbered) {
      specification_.syntax->print_rule(out_ << '\t', rules_, rules_.rules[step.rule.index()]);
    }
    end_line();
  }

  void on_condition(const ConditionTest& test) {
    const automaton::Rule& rule = rules_.rules[test.rule.index()];
    if (!shows(rules_.pool.symbol(rule.lhs))) return;
    indent(test.depth);
    if (test.stage == ConditionTest::Stage::started) {
      out_ << "if\t" << test.rule.index() + 1 << '\t';
      print_condition(rule.conditions[test.condition], test);
    } else {
      out_ << (test.stage == ConditionTest::Stage::held ? "holds\t" : "fails\t")
           << test.rule.index() + 1;
    }
    end_line();
  }

  void print_condition(const automaton::Condition& condition, const ConditionTest& test) {
    using Kind = automaton::Condition::Kind;
    print_term(test.left);
    if (condition.kind == Kind::matches) {
      specification_.syntax->print_term(out_ << " matches ",
                                        automaton::PoolView(rules_.signature, rules_.pool),
                                        condition.right.index());
      return;
    }
    // A condition may be one term, which the reader compares with `true`.
    const runtime::Symbol truth = rules_.signature.truth_value(true);
    if (truth && condition.kind == Kind::equal && rules_.pool.symbol(condition.right) == truth)
      return;
    out_ << (condition.kind == Kind::equal ? " = " : " <> ");
    print_term(test.right);
  }

  bool shows(runtime::Symbol head) const {
    if (end_.steps < part_.skipped) return false;
    return style_.symbols.empty() ||
           (head.index() < rules_.signature.symbol_count() &&
            std::ranges::count(style_.symbols, rules_.signature[head].name) != 0);
  }

  void indent(std::size_t depth) { out_ << std::string(2 * depth, ' '); }

  void print_term(runtime::Word word) {
    const Term term = rewriter_.store().term(word);
    if (style_.longest_term == SIZE_MAX) {
      out_ << Shown(term, style_.powers);
    } else {
      out_ << excerpt(Shown(term, style_.powers), style_.longest_term).text;
    }
  }

  void end_line() {
    out_ << '\n';
    if (rewriter_.limits().stop.stop_requested()) throw Stopped(StopReason::cancelled);
    on_line_();
  }

  std::ostream& out_;
  detail::Rewriter& rewriter_;
  const detail::Specification& specification_;
  const automaton::RuleSet& rules_;
  const TraceStyle& style_;
  TracePart part_;
  const std::function<void()>& on_line_;
  std::uint64_t shown_ = 0;
  TraceEnd end_;
};

}  // namespace

TraceEnd print_trace(std::ostream& out, Engine& engine, const Term& start, const TraceStyle& style,
                     const TracePart& part, const std::function<void()>& on_line) {
  return TracePrinter(out, engine, style, part, on_line).run(start);
}

}  // namespace setjit::inspect
