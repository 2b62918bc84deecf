// The rules of the library's symbols.
#pragma once

#include <string_view>

#include "mcrl2/translation/library.hpp"

namespace setjit::mcrl2 {

void define_operation(Library& library, const Instance& instance, Library::Symbols symbols);
void define_helper(Library& library, std::string_view name, Sort element, Symbol symbol);
/// Projections and recognisers. Their rules are linear in the number of constructors and fields.
void define_structures(Library& library);

}  // namespace setjit::mcrl2
