#include <algorithm>
#include <utility>

#include <setjit/error.hpp>
#include <setjit/trs.hpp>

#include "conversion/conversion.hpp"
#include "formats/rec/syntax.hpp"
#include "library/access.hpp"
#include "library/reading.hpp"

namespace setjit {
namespace {

const formats::FirstOrderSyntax& first_order_syntax(const detail::Specification& specification) {
  const auto* syntax = dynamic_cast<const formats::FirstOrderSyntax*>(specification.syntax.get());
  if (syntax == nullptr) throw Error("an mCRL2 model takes declarations only in its text");
  return *syntax;
}

/// A name given in code, which an error shows as its line.
class GivenName {
public:
  GivenName(const formats::FirstOrderSyntax& syntax, std::string_view text)
      : source_(std::string(text), "<declaration>") {
    if (!syntax.is_name(text)) {
      source_.fail(0, formats::quote(text) + " is not a name in this rule set's format");
    }
  }

  operator formats::Name() const { return {&source_, 0, source_.text()}; }

private:
  formats::Source source_;
};

}  // namespace

Trs::Trs() : specification_(std::make_shared<detail::Specification>()) {
  specification_->syntax = std::make_shared<formats::RecSyntax>(Format::rec);
}

Trs Trs::from_file(const std::filesystem::path& file, const ReadOptions& options) {
  detail::Specification read = detail::read_rules(formats::read_bytes(file), file, file, options);
  if (std::ranges::count(read.files, file) == 0) read.files.insert(read.files.begin(), file);
  return detail::Access::trs(std::move(read));
}

Trs Trs::from_text(std::string_view text, const ReadOptions& options) {
  return detail::Access::trs(detail::read_rules(std::string(text), "<text>", {}, options));
}

const detail::Specification& Trs::contents() const {
  if (!specification_) throw Error("this Trs was moved from");
  return *specification_;
}

detail::Specification& Trs::own_contents() {
  if (specification_.use_count() != 1) {
    specification_ = std::make_shared<detail::Specification>(contents());
  }
  specification_->rules.signature.forget_late_symbols();
  return *specification_;
}

Trs& Trs::add_sort(std::string_view name) {
  const auto syntax = first_order_syntax(contents()).clone();
  if (!syntax->is_sorted()) throw Error("this rule set's format has no sorts");
  const GivenName checked(*syntax, name);
  formats::declare_sort(own_contents().rules.signature, syntax->sorts, name);
  own_contents().syntax = syntax;
  return *this;
}

Trs& Trs::add_symbol(std::string_view name, const std::vector<std::string>& argument_sorts,
                     std::string_view result_sort) {
  const formats::FirstOrderSyntax& syntax = first_order_syntax(contents());
  std::vector<runtime::Sort> arguments;
  arguments.reserve(argument_sorts.size());
  for (const std::string& sort : argument_sorts) {
    arguments.push_back(formats::find_sort(syntax.sorts, GivenName(syntax, sort)));
  }
  formats::declare_symbol(own_contents().rules.signature, syntax.variables, GivenName(syntax, name),
                          std::move(arguments),
                          formats::find_sort(syntax.sorts, GivenName(syntax, result_sort)));
  return *this;
}

Trs& Trs::add_symbol(std::string_view name, std::size_t arity) {
  const formats::FirstOrderSyntax& syntax = first_order_syntax(contents());
  formats::declare_unsorted(own_contents().rules.signature, syntax.variables,
                            GivenName(syntax, name), arity);
  return *this;
}

Trs& Trs::add_variable(std::string_view name, std::string_view sort) {
  const auto syntax = first_order_syntax(contents()).clone();
  formats::declare_variable(contents().rules.signature, syntax->variables, GivenName(*syntax, name),
                            sort.empty()
                                ? runtime::any_sort
                                : formats::find_sort(syntax->sorts, GivenName(*syntax, sort)));
  own_contents().syntax = syntax;
  return *this;
}

Trs& Trs::add_rule(std::string_view text) {
  const auto syntax = contents().syntax;  // Reading may replace it.
  syntax->read_rule({.text = text, .file = "<rule>"}, own_contents());
  return *this;
}

std::string Trs::to_text(Format format) const { return conversion::to_text(contents(), format); }

std::size_t Trs::rule_count() const {
  return std::ranges::count(contents().rules.rules, false, &automaton::Rule::built_in);
}

std::vector<std::string> Trs::warnings() const { return contents().warnings; }

}  // namespace setjit
