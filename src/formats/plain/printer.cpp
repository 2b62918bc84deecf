#include "formats/plain/printer.hpp"

#include <map>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "formats/plain/prelude.hpp"
#include "formats/plain/tokens.hpp"

namespace setjit::formats {
namespace {

using runtime::TermView;

class OperatorPrinter {
public:
  /// The type of each variable that is to be printed with one, where it first stands.
  using Types = std::map<std::string, std::string_view, std::less<>>;

  OperatorPrinter(const Operators& operators, std::ostream& out, const TermView& view)
      : operators_(operators), out_(out), view_(view) {}

  void print(TermView::Handle term, Types types = {}) {
    constexpr std::size_t block_size = std::size_t{1} << 15U;
    types_ = std::move(types);
    for (stack_ = {{.term = term}}; !stack_.empty();) {
      const Operand next = stack_.back();
      stack_.pop_back();
      start(next);
      if (text_.size() < block_size && !stack_.empty()) continue;
      out_.write(text_.data(), static_cast<std::streamsize>(text_.size()));
      text_.clear();
      if (!out_.good()) return;
    }
  }

private:
  /// A term that is still to be printed, and what stands around it.
  struct Operand {
    TermView::Handle term;
    std::string_view separator;  ///< The comma or the operator before it.
    Fixity parent{0};
    Grouping side = Grouping::none;
    std::uint32_t following = 0;  ///< The precedence of the operator right after it.
    /// The brackets that close after it. A last argument takes on its parent's, so that a list
    /// takes no room.
    std::size_t closing = 0;
  };

  void start(Operand at) {
    if (!at.separator.empty()) {
      text_.append(at.separator == "," ? "" : " ").append(at.separator).append(" ");
    }
    const TermView::Head head = view_.head(at.term);
    const auto infix = head.arity == 2 ? operators_.find(head.name) : operators_.end();
    if (infix != operators_.end()) {
      const Fixity own = infix->second;
      bracket_if(binds_looser(own, at), at);
      stack_.push_back({view_.argument(at.term, 1), infix->first, own, Grouping::right,
                        at.following, at.closing});
      stack_.push_back({view_.argument(at.term, 0), {}, own, Grouping::left, own.precedence});
    } else if (head.arity == 1 && is_prefix_operator(head.name)) {
      bracket_if(would_take_following(at), at);
      start_prefix(head.name.front(), at);
    } else if (head.arity > 0) {
      text_.append(head.name).append("(");
      for (std::uint32_t i = head.arity; i-- > 0;) {
        stack_.push_back({.term = view_.argument(at.term, i),
                          .separator = i == 0 ? "" : ",",
                          .closing = i + 1 == head.arity ? at.closing + 1 : 0});
      }
    } else {
      print_leaf(head, at);
    }
  }

  void start_prefix(char sign, Operand at) {
    text_ += sign;
    at = {view_.argument(at.term, 0), {}, prefix_fixity, Grouping::none, at.following, at.closing};
    // `-7` would be read as a literal, and not as the negation of one.
    const TermView::Head operand = view_.head(at.term);
    bracket_if(
        sign == '-' && operand.kind == runtime::TermKind::literal && is_digit(operand.name.front()),
        at);
    stack_.push_back(at);
  }

  void print_leaf(const TermView::Head& head, Operand at) {
    if (head.kind == runtime::TermKind::literal && !head.name.starts_with('"')) {
      const bool is_fraction = head.name.find('/') != std::string_view::npos;
      bracket_if((is_fraction && binds_looser(operators_.at("/"), at)) ||
                     (head.name.starts_with('-') && would_take_following(at)),
                 at);
    }
    text_ += head.name;
    if (const auto typed = types_.find(head.name); typed != types_.end()) {
      text_.append(":").append(typed->second);
      types_.erase(typed);
    }
    text_.append(at.closing, ')');
  }

  static bool binds_looser(Fixity own, const Operand& at) {
    if (own.precedence != at.parent.precedence) return own.precedence < at.parent.precedence;
    return own != at.parent || own.grouping != at.side || own.grouping == Grouping::none;
  }
  /// Whether a sign here would apply to the next operator's result, as in `-a ^ b`.
  static bool would_take_following(const Operand& at) {
    return at.following > prefix_fixity.precedence;
  }
  void bracket_if(bool is_needed, Operand& at) {
    if (!is_needed) return;
    text_ += '(';
    at = {.term = at.term, .closing = at.closing + 1};
  }

  const Operators& operators_;
  std::ostream& out_;
  const TermView& view_;
  Types types_;
  std::vector<Operand> stack_;
  std::string text_;
};

}  // namespace

void print_with(const Operators& operators, std::ostream& out, const TermView& view,
                TermView::Handle term) {
  OperatorPrinter(operators, out, view).print(term);
}

void print_with(const Operators& operators, std::ostream& out, const automaton::RuleSet& rules,
                const automaton::Rule& rule) {
  using Kind = automaton::Condition::Kind;
  const automaton::TermPool& pool = rules.pool;
  const automaton::PoolView view(rules.signature, pool);
  OperatorPrinter printer(operators, out, view);
  auto next = rule.conditions.begin();
  // The tests of a pattern's types are the conditions that follow it.
  const auto print_pattern = [&](automaton::TermId pattern) {
    OperatorPrinter::Types types;
    for (; next != rule.conditions.end() && pool.symbol(next->left); ++next) {
      const std::string_view type = tested_type(rules.signature[pool.symbol(next->left)]);
      if (type.empty()) break;
      types[pool.text(pool.arguments(next->left).front())] = type;
    }
    printer.print(pattern.index(), std::move(types));
  };

  print_pattern(rule.lhs);
  out << " -> ";
  printer.print(rule.rhs.index());
  for (const char* separator = " if "; next != rule.conditions.end(); separator = ", ") {
    const auto [kind, left, right] = *next++;
    out << separator;
    if (kind == Kind::matches) {
      print_pattern(right);
      out << " := ";
    }
    printer.print(left.index());
    const bool is_bare =
        kind == Kind::equal && pool.symbol(right) == rules.signature.truth_value(true);
    if (kind == Kind::matches || is_bare) continue;
    out << (kind == Kind::equal ? " = " : " <> ");
    printer.print(right.index());
  }
}

}  // namespace setjit::formats
