// Sorts, symbols and variables under their names. Symbols and variables share one name space.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/first_order/parsed.hpp"
#include "formats/text/source.hpp"
#include "runtime/term/signature.hpp"

namespace setjit::formats {

/// A variable has several sorts where the modules of a REC file declare it differently.
using Variables = std::map<std::string, std::vector<runtime::Sort>, std::less<>>;
using SortNames = std::map<std::string, runtime::Sort, std::less<>>;

/// A name, and where it was written.
struct Name {
  const Source* source;
  std::size_t offset;
  std::string_view text;

  static Name of(const Source& source, const NameToken& word) {
    return {&source, word.offset, source.text().substr(word.offset, word.size)};
  }
  [[noreturn]] void fail(const std::string& cause) const { source->fail(offset, cause); }
};

runtime::Sort find_sort(const SortNames& sorts, const Name& name);

NearestName nearest_symbol(const runtime::Signature& signature, std::string_view name);
/// The symbols with such a name. Where there is none, an `Error` suggests the nearest.
const std::vector<runtime::Symbol>& find_symbols(const runtime::Signature& signature,
                                                 std::string_view name);

/// Declaring a sort, a symbol or a variable again in the same way changes nothing.
runtime::Sort declare_sort(runtime::Signature& signature, SortNames& sorts, std::string_view name);
runtime::Symbol declare_symbol(runtime::Signature& signature, const Variables& variables,
                               const Name& name, std::vector<runtime::Sort> arguments,
                               runtime::Sort result);
runtime::Symbol declare_unsorted(runtime::Signature& signature, const Variables& variables,
                                 const Name& name, std::size_t arity);
void declare_variable(const runtime::Signature& signature, Variables& variables, const Name& name,
                      runtime::Sort sort);

/// The first use of each symbol that `signature` lacks. Fails where two uses differ in arity.
std::vector<NameToken> new_symbols(const ParsedRule& rule, const runtime::Signature& signature,
                                   const Variables& variables);

/// `no arguments`, `1 argument`, `2 arguments`
std::string describe_arity(std::size_t arity);
/// Fails where a symbol that takes `arity` arguments is `given` another number.
void check_arity(const Name& name, std::size_t arity, std::size_t given);

}  // namespace setjit::formats
