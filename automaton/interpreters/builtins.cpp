#include "automaton/interpreters/builtins.hpp"

#include "automaton/interpreters/comparison_host.hpp"

namespace setjit::automaton::interpreters {
namespace {

class InTable final : public runtime::Workspace {
public:
  InTable(Terms& terms, Budget& budget) : terms_(terms), table_(terms.table()), budget_(budget) {}

  void admit(std::size_t bytes, std::size_t peak_bytes) override {
    if (bytes > runtime::largest_value)
      throw runtime::OutOfBounds(runtime::OutOfBounds::Bound::bytes);
    if (bytes > runtime::large_value) budget_.check(table_.bytes() + peak_bytes);
  }
  Word node(std::uint32_t head, std::span<const Word> fields) override {
    budget_.check(table_.bytes() + fields.size_bytes());
    return table_.node(head, fields, true);
  }
  const runtime::Language& language() const override { return terms_.language(); }
  void warn(std::string_view warning) override { terms_.warnings().emplace(warning); }

private:
  Terms& terms_;
  runtime::TermTable& table_;
  Budget& budget_;
};

}  // namespace

std::optional<Word> truth_of(const Signature& signature, const Builtin& comparison, Order order) {
  if (order == Order::different) return std::nullopt;
  return runtime::constant(signature.truth_value(comparison.holds_for(order)));
}

std::optional<Word> compute(Terms& terms, Budget& budget, Symbol symbol,
                            std::span<const Word> arguments) {
  const runtime::SymbolInfo& info = terms.signature()[symbol];
  if (info.builtin->kind == Builtin::Kind::comparison) {
    ComparisonHost host;
    runtime::Comparison comparison(host, terms.language(), runtime::Compared::normal_forms);
    return truth_of(terms.signature(), *info.builtin,
                    *comparison.start(arguments.front(), arguments.back()));
  }
  if (info.builtin->kind == Builtin::Kind::application) {
    const Symbol function = terms.symbol(arguments.front());
    const Symbol callee = function ? info.builtin->callee(terms.signature()[function]) : Symbol{};
    return callee ? std::optional(terms.apply(callee, arguments)) : std::nullopt;
  }
  InTable workspace(terms, budget);
  const Word answer = info.builtin->compute(arguments, workspace);
  return answer == runtime::no_answer ? std::nullopt : std::optional(answer);
}

}  // namespace setjit::automaton::interpreters
