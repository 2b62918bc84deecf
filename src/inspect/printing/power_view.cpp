#include "inspect/printing/power_view.hpp"

#include "runtime/term/word.hpp"

namespace setjit::inspect {

PowerView::Head PowerView::head(Handle term) const {
  Head head = view_.head(term);
  if (!has_powers(head)) return head;
  if (const Layers& layers = layers_of(term, head); !layers.name.empty()) head.name = layers.name;
  return head;
}

PowerView::Handle PowerView::argument(Handle term, std::uint32_t index) const {
  if (const Head head = view_.head(term); has_powers(head)) {
    if (const Layers& layers = layers_of(term, head); !layers.name.empty()) return layers.inside;
  }
  return view_.argument(term, index);
}

bool PowerView::has_powers(const Head& head) const {
  return head.arity == 1 &&
         specification_.syntax->may_have_exponent(specification_.rules.signature[head.symbol]);
}

const PowerView::Layers& PowerView::layers_of(Handle term, const Head& head) const {
  constexpr std::uint64_t least_exponent = 3;  // `s^2(z)` is no shorter than `s(s(z))`.
  if (last_ && last_->term == term) return *last_;
  std::uint64_t count = 0;
  Handle inside = term;
  while (view_.head(inside).symbol == head.symbol) {
    const std::uint64_t held = handles_ == Handles::words ? runtime::exponent_of(inside) : 0;
    count += held == 0 ? 1 : held;
    inside =
        held == 0 ? view_.argument(inside, 0) : runtime::resolve(inside & ~runtime::power_mask);
  }
  Layers& layers = last_.emplace(Layers{term, inside});
  if (count >= least_exponent) layers.name = std::string(head.name) + '^' + std::to_string(count);
  // A symbol that has this very name would be read in place of the power.
  if (!specification_.rules.signature.named(layers.name).empty()) layers.name.clear();
  return layers;
}

}  // namespace setjit::inspect
