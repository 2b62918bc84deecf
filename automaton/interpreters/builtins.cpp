#include "automaton/interpreters/builtins.hpp"

#include "runtime/builtins/integer.hpp"

namespace setjit::automaton::interpreters {
namespace {

using runtime::Integer;

Order order_of_normal_forms(const Terms& terms, Word left, Word right) {
  if (left == right) return Order::same;
  for (;;) {
    if (Integer::is(left) && Integer::is(right)) {
      return Integer::compare(left, right) < 0 ? Order::less : Order::greater;
    }
    const Symbol symbol = terms.symbol(left);
    if (!symbol || symbol != terms.symbol(right)) {
      return order_of_symbols(terms.signature(), symbol, terms.symbol(right));
    }
    if (!terms.signature()[symbol].distinct) return Order::different;
    std::uint32_t index = 0;
    while (Terms::argument(left, index) == Terms::argument(right, index)) ++index;
    left = Terms::argument(left, index);
    right = Terms::argument(right, index);
  }
}

class InTable final : public runtime::Workspace {
public:
  InTable(Terms& terms, Budget& budget) : table_(terms.table()), budget_(budget) {}

  void admit(std::size_t bytes) override { budget_.admit(bytes); }
  Word node(std::uint32_t head, std::span<const Word> fields) override {
    budget_.check(table_.bytes() + fields.size_bytes());
    return table_.node(head, fields, true);
  }

private:
  runtime::TermTable& table_;
  Budget& budget_;
};

}  // namespace

Order order_of_symbols(const Signature& signature, Symbol left, Symbol right) {
  if (!left || !right || !signature[left].distinct || !signature[right].distinct) {
    return Order::different;
  }
  return left < right ? Order::less : Order::greater;
}

std::optional<Word> truth_of(const Signature& signature, const Builtin& comparison, Order order) {
  if (order == Order::different) return std::nullopt;
  return runtime::constant(signature.truth_value(comparison.holds_for(order)));
}

std::optional<Word> compute(Terms& terms, Budget& budget, Symbol symbol,
                            std::span<const Word> arguments) {
  const runtime::SymbolInfo& info = terms.signature()[symbol];
  if (always_fails(info)) throw runtime::Failure(info.message);
  if (info.builtin->kind == Builtin::Kind::comparison) {
    return truth_of(terms.signature(), *info.builtin,
                    order_of_normal_forms(terms, arguments.front(), arguments.back()));
  }
  InTable workspace(terms, budget);
  const Word answer = info.builtin->compute(arguments, workspace);
  return answer == runtime::no_answer ? std::nullopt : std::optional(answer);
}

}  // namespace setjit::automaton::interpreters
