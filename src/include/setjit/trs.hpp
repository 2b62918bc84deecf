#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <setjit/export.hpp>

namespace setjit {

namespace detail {
struct Access;
struct Specification;
}  // namespace detail

enum class Format {
  detect,   ///< From the file's ending and content.
  rec,      ///< REC 2019.
  rec2017,  ///< REC 2017, with `#include`.
  ari,
  wst,  ///< The `.trs` files of WST and COPS.
  mcrl2,
  plain,  ///< One rule a line, such as `add(0, y) -> y`, with no declarations needed.
  maude,  ///< A functional module of Maude. It is written, but not read.
};

struct ReadOptions {
  Format format = Format::detect;
  /// Further folders for imports and `#include`.
  std::vector<std::filesystem::path> include_paths{};
  /// Run REC's META blocks, which are awk programs, in gawk's sandbox.
  bool run_meta = false;
};

/// A term rewrite system: symbols, rules, and the syntax in which its terms are read and printed.
/// A value: changing one leaves its copies, and the engines loaded from it, as they were.
class SETJIT_API Trs {
public:
  /// No symbols and no rules, in REC's syntax.
  Trs();

  static Trs from_file(const std::filesystem::path& file, const ReadOptions& options = {});
  static Trs from_text(std::string_view text, const ReadOptions& options = {});

  // Building in code. A mistake throws an `Error` and leaves the system as it was. Names are those
  // that the system's format can write; an mCRL2 model takes only `add_rule`.

  Trs& add_sort(std::string_view name);
  Trs& add_symbol(std::string_view name, const std::vector<std::string>& argument_sorts,
                  std::string_view result_sort);
  /// A symbol without sorts. It combines with others of its kind, not with sorted ones.
  Trs& add_symbol(std::string_view name, std::size_t arity);
  /// With no `sort`, a variable that takes in each rule the sort of the place where it stands.
  Trs& add_variable(std::string_view name, std::string_view sort = {});
  /// Adds one rule in this system's syntax, after the others.
  Trs& add_rule(std::string_view text);

  /// The system as one file in `format`, by default its own. A name that the format cannot write
  /// is changed. An `Error` for a kind of condition that the format lacks, and for an mCRL2 model
  /// in any other format.
  std::string to_text(Format format = Format::detect) const;

  std::size_t rule_count() const;
  /// What the reader passed over, each as `file:line:column: warning: cause`.
  std::vector<std::string> warnings() const;

private:
  friend struct detail::Access;
  const detail::Specification& contents() const;
  detail::Specification& own_contents();

  std::shared_ptr<detail::Specification> specification_;
};

}  // namespace setjit
