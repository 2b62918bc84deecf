#include "cli/study/report.hpp"

#include <algorithm>
#include <map>
#include <ostream>
#include <sstream>
#include <string>
#include <vector>

#include <setjit/error.hpp>

#include "automaton/analysis/convergence.hpp"
#include "automaton/interpreters/instances.hpp"
#include "automaton/match_automaton.hpp"
#include "automaton/rules/overlap.hpp"
#include "automaton/rules/rule_book.hpp"

namespace setjit::cli {
namespace {

/// A heading with a count, and the first few of its findings.
class Findings {
public:
  explicit Findings(std::string_view heading) : heading_(heading) {}

  template <class Describe>
  void add(Describe describe) {
    if (++count_ <= most_listed) lines_ += "  " + describe() + '\n';
  }

  friend std::ostream& operator<<(std::ostream& out, const Findings& findings) {
    out << findings.heading_ << ": " << findings.count_ << '\n' << findings.lines_;
    if (findings.count_ > most_listed)
      out << "  and " << findings.count_ - most_listed << " more\n";
    return out;
  }

private:
  static constexpr std::size_t most_listed = 100;

  std::string_view heading_;
  std::size_t count_ = 0;
  std::string lines_;
};

class Report {
public:
  explicit Report(const detail::Specification& specification)
      : specification_(specification), rules_(specification.rules) {
    for (const automaton::RuleId id : numbered_) by_head_[head(id)].push_back(id);
  }

  void print(std::ostream& out, const std::stop_token& stop) const {
    print_sizes(out);
    out << disagreements(stop);
    print_shapes(out);
    const bool is_convergent = automaton::prove_convergent(rules_);
    const bool is_stepwise =
        !is_convergent && std::ranges::any_of(automaton::RuleBook(rules_).rules(),
                                              &automaton::PlacedRule::matches_thunks);
    out << "needs single steps: "
        << (is_stepwise ? "yes; if that is slow, try --strategy lazy" : "no") << '\n'
        << "proved convergent: " << (is_convergent ? "yes" : "no") << '\n';
  }

private:
  using Id = automaton::RuleId;

  const automaton::Rule& rule(Id id) const { return rules_.rules[id.index()]; }
  runtime::Symbol head(Id id) const { return rules_.pool.symbol(rule(id).lhs); }

  /// `file:3:5: rule 2`
  std::string name(Id id) const {
    const auto& [file, line, column] = rule(id).place;
    const std::string place =
        file + ':' + std::to_string(line) + ':' + std::to_string(column) + ": ";
    return (line == 0 ? "" : place) + "rule " + std::to_string(id.index() + 1);
  }
  std::string quoted(Id id) const {
    std::ostringstream text;
    specification_.syntax->print_rule(text, rules_, rule(id));
    return name(id) + ": " + text.str();
  }

  void print_sizes(std::ostream& out) const {
    const auto conditional =
        std::ranges::count_if(numbered_, [&](Id id) { return !rule(id).conditions.empty(); });
    out << "sorts: " << rules_.signature.sort_count() - 1 << '\n'
        << "symbols: " << rules_.signature.symbol_count() << " (" << by_head_.size()
        << " with rules)\n"
        << "rules: " << numbered_.size() << " (" << conditional << " conditional)\n";
    if (const std::size_t built_in = rules_.rules.size() - numbered_.size(); built_in != 0) {
      out << "built-in rules: " << built_in << '\n';
    }
  }

  Findings disagreements(const std::stop_token& stop) const {
    Findings found("overlaps that disagree");
    for (const Id later : numbered_) {
      if (stop.stop_requested()) throw Stopped(StopReason::cancelled);
      for (const Id earlier : by_head_.at(head(later))) {
        if (earlier == later) break;
        if (overlap(rules_.pool, rule(earlier), rule(later)) != automaton::Overlap::disagree ||
            !specification_.syntax->may_conflict(rules_, rule(earlier), rule(later))) {
          continue;
        }
        found.add([&] {
          return name(later) + " of " + rules_.signature[head(later)].name + " waits for rule " +
                 std::to_string(earlier.index() + 1);
        });
      }
    }
    return found;
  }

  void print_shapes(std::ostream& out) const {
    Findings non_linear("non-linear rules");
    Findings nested("rules that match on a symbol with rules");
    Findings failing("rules that cannot run");
    for (const Id id : numbered_) {
      const automaton::Rule& own = rule(id);
      const auto quote = [&] { return quoted(id); };
      if (!automaton::interpreters::RuleForm(rules_.pool, own).is_linear) non_linear.add(quote);
      if (std::ranges::any_of(rules_.pool.subterms(own.lhs), [&](automaton::TermId part) {
            return part != own.lhs && by_head_.contains(rules_.pool.symbol(part));
          })) {
        nested.add(quote);
      }
      if (const runtime::SymbolInfo* const failure = find_failure(own)) {
        failing.add([&] { return name(id) + " needs " + failure->name; });
      }
    }
    out << non_linear << nested << failing;
  }

  /// What a reader has put in place of a construct that it does not support.
  const runtime::SymbolInfo* find_failure(const automaton::Rule& own) const {
    std::vector<automaton::TermId> sides{own.rhs};
    for (const auto& [kind, left, right] : own.conditions) sides.insert(sides.end(), {left, right});
    for (const automaton::TermId part : rules_.pool.subterms(sides)) {
      const runtime::Symbol symbol = rules_.pool.symbol(part);
      if (symbol && always_fails(rules_.signature[symbol])) {
        return &rules_.signature[symbol];
      }
    }
    return nullptr;
  }

  const detail::Specification& specification_;
  const automaton::RuleSet& rules_;
  std::vector<Id> numbered_ = automaton::numbered_rules(rules_);
  std::map<runtime::Symbol, std::vector<Id>> by_head_;
};

}  // namespace

void print_report(std::ostream& out, const detail::Specification& specification,
                  const std::stop_token& stop) {
  Report(specification).print(out, stop);
}

}  // namespace setjit::cli
