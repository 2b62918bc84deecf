#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/syntax.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::inspect {

/// Shows three or more layers of a unary symbol as one symbol with a name such as `s^120`, so that
/// the printer of any format prints a power.
class PowerView final : public runtime::TermView {
public:
  /// What the handles of the underlying view are. A word holds thousands of layers at once.
  enum class Handles : std::uint8_t { opaque, words };

  PowerView(const TermView& view, const detail::Specification& specification, Handles handles)
      : view_(view), specification_(specification), handles_(handles) {}

  /// The name of a power lasts until the view is asked about another term.
  Head head(Handle term) const override;
  Handle argument(Handle term, std::uint32_t index) const override;

private:
  struct Layers {
    Handle term;
    Handle inside;
    std::string name;  ///< Empty where they are not shown as a power.
  };

  const Layers& layers_of(Handle term, const Head& head) const;
  bool has_powers(const Head& head) const;

  const TermView& view_;
  const detail::Specification& specification_;
  Handles handles_;
  mutable std::optional<Layers> last_;  ///< A printer asks about each term several times.
};

}  // namespace setjit::inspect
