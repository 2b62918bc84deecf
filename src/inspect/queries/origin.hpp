// Where a rule set came from, and the ways to extend its text.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/setjit.hpp>

#include "formats/text/source.hpp"

namespace setjit::inspect {

/// In the plain format.
Trs no_rules();
Trs read_standard_input(const ReadOptions& options);
/// As if `text` stood in `file`.
Trs read_as_file(const std::string& text, const std::filesystem::path& file, Format format);
/// `Format::detect` where the ending stands for no format.
Format format_of_ending(const std::filesystem::path& file);

Format format_of(const Trs& trs);
/// What `Strategy::from_rules` stands for, or else `chosen` itself.
Strategy strategy_of(const Trs& trs, Strategy chosen);
/// Every file that was read.
const std::vector<std::filesystem::path>& files_of(const Trs& trs);
/// What the reader decided where the text was silent.
const std::vector<std::string>& notes_of(const Trs& trs);
/// Whether its terms lack those of a META block.
bool has_skipped_meta(const Trs& trs);
/// Why another tool may give other answers for the rules' translation.
std::vector<std::string> differences_in(Format peer, const Trs& trs);

/// Whether a line is meant as a rule, and not as a term.
bool is_rule(const Trs& trs, std::string_view line);
/// Whether plain rules that have names alone must take on operators, so that `term` can be read.
bool needs_operators(const Trs& trs, std::string_view term);
/// The rules after that change. An error points at the `term` that asked for it.
Trs with_operators(const Trs& trs, const formats::Snippet& term);
/// As `Trs::add_rule`, with a place for errors.
Trs with_rule(const Trs& trs, const formats::Snippet& rule);
/// Plain rules have no sorts. With the first one they become REC, where every name is declared.
Trs ready_for_sorts(const Trs& trs);
/// What plain rules have gained since they were `original`, as lines for the end of their file.
void print_additions(std::ostream& out, const Trs& trs, const Trs& original);
/// `additions` are further equations or sections of data, as for `Trs::add_rule`.
LinearProcess read_process(const std::filesystem::path& file, const ProcessOptions& options,
                           std::vector<std::string> additions);

}  // namespace setjit::inspect
