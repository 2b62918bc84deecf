#include "explore/successors/labels.hpp"

#include <algorithm>
#include <ostream>
#include <streambuf>
#include <vector>

namespace setjit::explore {
namespace {

/// No term has this head: it is past every symbol, and just before the special ones.
constexpr std::uint32_t multi_action_head = runtime::SpecialHead::indirection - 1;

/// Collects text, and fails once it is full, which ends the printing of a huge term.
class BoundedText : public std::streambuf {
public:
  explicit BoundedText(std::size_t longest) : longest_(longest) {}

  std::string text;

private:
  int overflow(int character) override {
    // A character of several bytes is not cut in two.
    if (text.size() >= longest_ && (character & 0xC0) != 0x80) return traits_type::eof();
    text += static_cast<char>(character);
    return character;
  }

  std::size_t longest_;
};

}  // namespace

std::string show_term(const formats::Syntax& syntax, const runtime::TermView& view,
                      runtime::TermView::Handle term, std::size_t longest) {
  BoundedText collected(longest);
  std::ostream out(&collected);
  syntax.print_term(out, view, term);
  return out ? std::move(collected.text) : collected.text + "...";
}

Label Labels::label(std::span<Word> actions) const {
  if (actions.size() == 1) return Label{values_.value(actions.front()).index()};
  std::ranges::sort(actions);
  return Label{values_.value(values_.node(multi_action_head, actions, true)).index()};
}

std::span<const Word> Labels::actions_of(const Word& term) {
  const bool is_multi = runtime::head_of(term, {}) == multi_action_head;
  return is_multi ? runtime::node_of(term)->fields() : std::span(&term, 1);
}

std::string Labels::text(Label label) const {
  // The text of a label is held in memory, and a term with shared parts can have any length.
  constexpr std::size_t longest_argument = std::size_t{1} << 28U;
  const Word term = values_.word(Value{label.index()});
  std::vector<std::string> actions;
  for (const Word action : actions_of(term)) {
    const runtime::SymbolInfo& info = store_.signature()[store_.symbol(action)];
    std::string& text = actions.emplace_back(info.name);
    for (std::uint32_t i = 0; i < info.arity(); ++i) {
      const std::string argument =
          show_term(*store_.specification().syntax, detail::StoreView(store_),
                    store_.argument(action, i), longest_argument);
      if (argument.size() > longest_argument)
        throw Error("an argument of the action '" + info.name + "' is too long to write");
      text += (i == 0 ? "(" : ", ") + argument;
    }
    if (info.arity() != 0) text += ')';
  }
  std::ranges::sort(actions);
  std::string text;
  for (const std::string& action : actions) text += (text.empty() ? "" : "|") + action;
  return actions.empty() ? "tau" : text;
}

bool Labels::has_any(Label label, std::span<const runtime::Symbol> symbols) const {
  const auto is_listed = [&](runtime::Symbol symbol) {
    return std::ranges::find(symbols, symbol) != symbols.end();
  };
  const Word term = values_.word(Value{label.index()});
  const std::span<const Word> actions = actions_of(term);
  if (actions.empty()) return is_listed({});
  return std::ranges::any_of(actions,
                             [&](Word action) { return is_listed(store_.symbol(action)); });
}

}  // namespace setjit::explore
