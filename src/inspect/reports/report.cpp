#include "inspect/reports/report.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <ostream>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <setjit/error.hpp>

#include "automaton/analysis/convergence.hpp"
#include "automaton/analysis/order_sensitivity.hpp"
#include "automaton/analysis/permutation.hpp"
#include "automaton/analysis/reachability.hpp"
#include "automaton/construction/match_automaton.hpp"
#include "automaton/interpreters/instances.hpp"
#include "automaton/rules/overlap.hpp"
#include "automaton/rules/rule_book.hpp"
#include "automaton/rules/subsumption.hpp"
#include "formats/plain/dialects.hpp"
#include "library/access.hpp"

namespace setjit::inspect {
namespace {

constexpr std::size_t most_findings = 100;

/// Visits each two rules whose left-hand sides unify and whose right-hand sides then differ, in the
/// order of the later one. Leaves out those whose conditions the format sees to exclude each other.
void visit_disagreements(const detail::Specification& specification, const std::stop_token& stop,
                         const std::function<void(automaton::RuleId, automaton::RuleId)>& visit) {
  const automaton::RuleSet& rules = specification.rules;
  std::map<runtime::Symbol, std::vector<automaton::RuleId>> by_head;
  for (const automaton::RuleId later : automaton::numbered_rules(rules)) {
    if (stop.stop_requested()) throw Stopped(StopReason::cancelled);
    const automaton::Rule& second = rules.rules[later.index()];
    std::vector<automaton::RuleId>& siblings = by_head[rules.pool.symbol(second.lhs)];
    for (const automaton::RuleId earlier : siblings) {
      const automaton::Rule& first = rules.rules[earlier.index()];
      if (overlap(rules.pool, first, second) == automaton::Overlap::disagree &&
          specification.syntax->may_conflict(rules, first, second)) {
        visit(earlier, later);
      }
    }
    siblings.push_back(later);
  }
}

/// A heading with a count, and the first few of its findings.
class Findings {
public:
  explicit Findings(std::string_view heading) : heading_(heading) {}

  template <class Describe>
  void add(Describe describe) {
    if (++count_ <= most_findings) lines_ += "  " + describe() + '\n';
  }

  bool empty() const { return count_ == 0; }

  friend std::ostream& operator<<(std::ostream& out, const Findings& findings) {
    out << findings.heading_ << ": " << findings.count_ << '\n' << findings.lines_;
    if (findings.count_ > most_findings)
      out << "  and " << findings.count_ - most_findings << " more\n";
    return out;
  }

private:
  std::string_view heading_;
  std::size_t count_ = 0;
  std::string lines_;
};

class Report {
public:
  Report(const detail::Specification& specification, const Warn& warn)
      : warn_(warn), specification_(specification), rules_(specification.rules) {
    for (const automaton::RuleId id : numbered_) defined_.insert(head(id));
  }

  void print(std::ostream& out, const std::stop_token& stop) const {
    std::ranges::for_each(specification_.syntax->remarks(), warn_);
    warn_of_permutations();
    print_sizes(out);
    const bool needs_order = print_overlaps(out, stop);
    print_shapes(out);
    const bool is_convergent = is_proved_convergent();
    const bool is_single_stepped =
        !is_convergent && specification_.syntax->default_strategy() == Strategy::outermost &&
        automaton::OrderSensitivity(
            automaton::RuleBook(specification_.syntax->runnable(rules_, {})))
            .has_single_step_sorts();
    out << "needs single steps: "
        << (is_single_stepped ? "yes; if that is slow, try --strategy lazy" : "no") << '\n'
        << "every term has one normal form: "
        << (!is_convergent ? "not proved"
            : needs_order  ? "proved only given rule order, by which the earlier of two rules "
                             "that disagree wins"
                           : "proved")
        << '\n';
  }

private:
  using Id = automaton::RuleId;

  const automaton::Rule& rule(Id id) const { return rules_.rules[id.index()]; }
  runtime::Symbol head(Id id) const { return rules_.pool.symbol(rule(id).lhs); }

  /// `file:3:5: `, or nothing for a rule that was made in code.
  std::string place(Id id) const {
    const auto& [file, line, column] = rule(id).place;
    return line == 0 ? "" : file + ':' + std::to_string(line) + ':' + std::to_string(column) + ": ";
  }
  /// `file:3:5: rule 2`
  std::string name(Id id) const { return place(id) + "rule " + std::to_string(id.index() + 1); }
  std::string quoted(Id id) const {
    std::ostringstream text;
    specification_.syntax->print_rule(text, rules_, rule(id));
    return name(id) + ": " + text.str();
  }

  /// An operator that no rule uses cannot keep a term from having a normal form.
  bool is_proved_convergent() const {
    if (!formats::has_operators(specification_)) return automaton::prove_convergent(rules_);
    const automaton::RuleSet all = specification_.syntax->runnable(rules_, {});
    const std::vector<runtime::Symbol> heads(defined_.begin(), defined_.end());
    return automaton::prove_convergent(all, automaton::Reachability(all).from(heads));
  }

  void print_sizes(std::ostream& out) const {
    const auto conditional =
        std::ranges::count_if(numbered_, [&](Id id) { return !rule(id).conditions.empty(); });
    const formats::OwnNames own = specification_.syntax->own_names(rules_.signature);
    const auto with_rules = std::ranges::count_if(defined_, [&](runtime::Symbol symbol) {
      return formats::has_operators(specification_) ? rules_.signature[symbol].is_own()
                                                    : symbol.index() < own.symbols;
    });
    out << "sorts: " << own.sorts << '\n'
        << "symbols: " << own.symbols << " (" << with_rules << " with rules)\n"
        << "rules: " << numbered_.size() << " (" << conditional << " conditional)\n";
  }

  /// Returns whether any rules disagree.
  bool print_overlaps(std::ostream& out, const std::stop_token& stop) const {
    Findings waiting("overlaps that disagree");
    Findings hidden("rules that can never fire");
    Id last_hidden;
    visit_disagreements(specification_, stop, [&](Id earlier, Id later) {
      const auto number = [&] { return "rule " + std::to_string(earlier.index() + 1); };
      waiting.add([&] {
        return name(later) + " of " + rules_.signature[head(later)].name + " waits for " + number();
      });
      if (later != last_hidden && subsumes(rules_.pool, rule(earlier), rule(later))) {
        last_hidden = later;
        hidden.add([&] { return quoted(later) + " (" + number() + " always applies first)"; });
      }
    });
    out << waiting << hidden;
    return !waiting.empty();
  }

  void print_shapes(std::ostream& out) const {
    Findings non_linear("non-linear rules");
    Findings nested("rules that match on a symbol with rules");
    for (const Id id : numbered_) {
      const automaton::Rule& own = rule(id);
      const auto quote = [&] { return quoted(id); };
      if (!automaton::interpreters::RuleForm(rules_.pool, own).is_linear) non_linear.add(quote);
      if (std::ranges::any_of(rules_.pool.subterms(own.lhs), [&](automaton::TermId part) {
            const runtime::Symbol symbol = rules_.pool.symbol(part);
            const bool is_operator = symbol && rules_.signature[symbol].predefined &&
                                     rules_.signature[symbol].arity() > 0;
            return part != own.lhs && (defined_.contains(symbol) || is_operator);
          })) {
        nested.add(quote);
      }
    }
    out << non_linear << nested;
  }

  void warn_of_permutations() const {
    std::size_t count = 0;
    for (const Id id : numbered_) {
      const automaton::PermutationLoop loop = permutation_loop(rules_.pool, rule(id));
      if (loop == automaton::PermutationLoop::none) continue;
      const automaton::Rule result{.lhs = rule(id).rhs, .rhs = rule(id).rhs};
      const bool may_escape = std::ranges::any_of(numbered_, [&](Id earlier) {
        return earlier < id &&
               overlap(rules_.pool, rule(earlier), result) != automaton::Overlap::none;
      });
      const bool always = loop == automaton::PermutationLoop::all_terms;
      if (may_escape && !always) continue;
      warn_(place(id) + "warning: rule " + std::to_string(id.index() + 1) +
            " only permutes its arguments, so it loops " +
            (may_escape ? "unless an earlier rule applies"
             : always   ? "wherever it fires"
                        : "on some terms"));
      if (++count == most_findings) return;
    }
  }

  const Warn& warn_;
  const detail::Specification& specification_;
  const automaton::RuleSet& rules_;
  std::vector<Id> numbered_ = automaton::numbered_rules(rules_);
  std::set<runtime::Symbol> defined_;  ///< The symbols that have numbered rules.
};

}  // namespace

void print_report(std::ostream& out, const Trs& trs, const Warn& warn,
                  const std::stop_token& stop) {
  Report(detail::Access::specification(trs), warn).print(out, stop);
}

}  // namespace setjit::inspect
