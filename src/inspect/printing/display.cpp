#include "inspect/printing/display.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <tsl/robin_map.h>

#include "formats/text/encoding.hpp"
#include "inspect/printing/power_view.hpp"
#include "inspect/printing/quantities.hpp"
#include "library/access.hpp"
#include "library/store.hpp"

namespace setjit::inspect {
namespace {

using runtime::TermView;
using Handle = TermView::Handle;

/// Fails when it is full, at which a printer gives up.
class BoundedBuffer : public std::streambuf {
public:
  explicit BoundedBuffer(std::size_t capacity) : capacity_(capacity) {}
  std::string_view text() const { return text_; }

private:
  int overflow(int character) override {
    if (text_.size() == capacity_) return EOF;
    text_ += static_cast<char>(character);
    return character;
  }

  std::size_t capacity_;
  std::string text_;
};

/// The different subterms of a term, numbered so that arguments come before their parents.
class Subterms {
public:
  /// A run of one symbol takes no room in the heap, so there may be no end to them.
  static constexpr std::size_t most = 6'000'000;

  Subterms(const TermView& view, Handle root, const std::stop_token& stop) {
    struct Visit {
      Handle term;
      std::uint32_t arguments_left;
    };
    std::vector<Visit> path{{root, view.head(root).arity}};
    while (!path.empty()) {
      if (stop.stop_requested()) throw Stopped(StopReason::cancelled);
      if (in_order_.size() + path.size() > most) return;
      if (Visit& visit = path.back(); visit.arguments_left == 0) {
        numbers_.emplace(visit.term, in_order_.size());
        in_order_.push_back(visit.term);
        path.pop_back();
      } else if (const Handle next = view.argument(visit.term, --visit.arguments_left);
                 !numbers_.contains(next)) {
        path.push_back({next, view.head(next).arity});
      }
    }
    complete_ = true;
  }

  bool complete() const { return complete_; }
  const std::vector<Handle>& in_order() const { return in_order_; }
  std::size_t number(Handle term) const { return numbers_.at(term); }

private:
  struct Hash {
    std::size_t operator()(Handle term) const { return runtime::hash_combine(0, term); }
  };

  std::vector<Handle> in_order_;
  tsl::robin_map<Handle, std::size_t, Hash> numbers_;
  bool complete_ = false;
};

/// Shows the subterms that have been given a name as variables. Its handles are their numbers.
class NamingView final : public TermView {
public:
  NamingView(const TermView& view, const Subterms& subterms) : view_(view), subterms_(subterms) {}

  void name(Handle number, std::string name) { names_.emplace(number, std::move(name)); }

  Head head(Handle number) const override {
    const auto found = names_.find(number);
    if (found == names_.end()) return view_.head(subterms_.in_order()[number]);
    return {runtime::TermKind::variable, {}, 0, found->second};
  }
  Handle argument(Handle number, std::uint32_t index) const override {
    return subterms_.number(view_.argument(subterms_.in_order()[number], index));
  }

private:
  const TermView& view_;
  const Subterms& subterms_;
  std::unordered_map<Handle, std::string> names_;
};

}  // namespace

std::ostream& operator<<(std::ostream& out, const Shown& shown) {
  if (!shown.powers) return out << shown.term;
  const auto view = detail::Access::view(shown.term);
  const detail::Specification& specification = detail::Access::store(shown.term)->specification();
  specification.syntax->print_term(out, PowerView(*view, specification, PowerView::Handles::words),
                                   detail::Access::handle(shown.term));
  return out;
}

Excerpt excerpt(const Shown& shown, std::size_t length) {
  return excerpt([&](std::ostream& out) { out << shown; }, length);
}

Excerpt excerpt(const std::function<void(std::ostream&)>& print, std::size_t length) {
  BoundedBuffer buffer(length + 1);
  std::ostream out(&buffer);
  print(out);
  const std::string_view text = buffer.text();
  if (text.size() <= length) return {std::string(text), true};
  while (length > 0 && formats::is_continuation(text[length])) --length;
  return {std::string(text.substr(0, length)) + "...", false};
}

TermSize measure(const Term& term, const std::stop_token& stop) {
  const auto view = detail::Access::view(term);
  const Subterms subterms(*view, detail::Access::handle(term), stop);
  if (!subterms.complete()) return {Subterms::most, Subterms::most, false};
  std::vector<long double> sizes;
  sizes.reserve(subterms.in_order().size());
  for (const Handle subterm : subterms.in_order()) {
    if (stop.stop_requested()) throw Stopped(StopReason::cancelled);
    long double size = 1;
    for (std::uint32_t i = view->head(subterm).arity; i-- > 0;) {
      size += sizes[subterms.number(view->argument(subterm, i))];
    }
    sizes.push_back(size);
  }
  return {sizes.back(), sizes.size(), true};
}

std::string show_term_size(const TermSize& size) {
  if (!size.counted) return "over " + show_count(size.distinct, "symbol");
  std::ostringstream text;
  if (size.symbols < 1e18L) {
    text << show_count(static_cast<std::uint64_t>(size.symbols), "symbol");
  } else if (std::isfinite(size.symbols)) {
    text.precision(3);
    text << size.symbols << " symbols";
  } else {
    text << "over 1e+4932 symbols";
  }
  if (size.distinct < size.symbols) text << ", " << show_count(size.distinct) << " when shared";
  return text.str();
}

void print_shared(std::ostream& out, const Shown& shown, const std::stop_token& stop) {
  const detail::Specification& specification = detail::Access::store(shown.term)->specification();
  const auto view = detail::Access::view(shown.term);
  const Subterms subterms(*view, detail::Access::handle(shown.term), stop);
  if (!subterms.complete()) {
    throw Error("the term has over " + show_count(Subterms::most) + " different subterms");
  }
  NamingView naming(*view, subterms);
  const std::size_t count = subterms.in_order().size();
  std::vector<std::uint8_t> uses(count);
  std::unordered_set<std::string> variables;
  for (Handle number = 0; number < count; ++number) {
    const TermView::Head head = naming.head(number);
    if (head.kind == runtime::TermKind::variable) variables.emplace(head.name);
    for (std::uint32_t i = 0; i < head.arity; ++i) {
      std::uint8_t& used = uses[naming.argument(number, i)];
      used = std::min(used + 1, 2);
    }
  }

  const auto print_line = [&](Handle number) {
    const PowerView powers(naming, specification, PowerView::Handles::opaque);
    specification.syntax->print_term(
        out, shown.powers ? static_cast<const TermView&>(powers) : naming, number);
    out << '\n';
  };
  std::size_t serial = 0;
  for (Handle number = 0; number + 1 < count && out; ++number) {
    if (uses[number] < 2 || naming.head(number).arity == 0) continue;
    std::string name;
    do {
      name = 't' + std::to_string(++serial);
    } while (variables.contains(name) || !specification.rules.signature.named(name).empty());
    out << ":let " << name << " = ";
    print_line(number);
    naming.name(number, std::move(name));
  }
  print_line(count - 1);
}

std::string show_rule(const Trs& trs, std::size_t index) {
  const detail::Specification& specification = detail::Access::specification(trs);
  const automaton::Rule& rule = specification.rules.rules[index];
  std::ostringstream text;
  text << (rule.built_in ? "built in" : "rule " + std::to_string(index + 1)) << ": ";
  specification.syntax->print_rule(text, specification.rules, rule);
  return text.str();
}

}  // namespace setjit::inspect
