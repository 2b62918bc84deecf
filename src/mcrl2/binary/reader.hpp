// mCRL2's binary `.lps` files, which hold a linear process with its data.
//
// A file is written out as a model in text, which the reader of models then takes like any other.
// So an error can show the place of its cause. Unlike what mCRL2's `lpspp` prints, this text has
// every bracket and every sort that its meaning depends on: see expression_writer.hpp.
#pragma once

#include <string>

#include "formats/text/source.hpp"

namespace setjit::mcrl2::binary {

/// The text of any input: that of an `.lps` file as described above, and any other as it stands.
/// Throws `InputError` for a binary file that is damaged, or of another kind or version.
formats::Source as_text(std::string bytes, std::string name);

}  // namespace setjit::mcrl2::binary
