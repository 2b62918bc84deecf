// The text that a reader works on, and how it says where a mistake stands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "automaton/rules/rule_set.hpp"

namespace setjit::formats {

/// A piece of UTF-8 text, and where an error should say that it stands.
struct Snippet {
  std::string_view text;
  std::string_view file = "<term>";
  std::size_t line = 1;
  std::vector<std::string>* warnings = nullptr;  ///< Receives those about a term, if given.
};

/// A stated bound on input, far above real use.
struct Limit {
  std::size_t most;
  std::string_view what;
};

inline constexpr Limit file_size_limit{std::size_t{1} << 30U, "bytes in a file"};
inline constexpr Limit arity_limit{1'000'000, "arguments to a symbol"};
inline constexpr Limit argument_limit{16'000'000, "arguments of all symbols together"};
inline constexpr Limit symbol_limit{1'000'000, "symbols"};
inline constexpr Limit rule_limit{1'000'000, "rules"};

/// All of a file or a pipe.
std::string read_bytes(const std::filesystem::path& file);
/// All that is left of standard input.
std::string read_standard_input();
inline constexpr const char* standard_input_name = "<stdin>";

/// Decoded text with a name. Readers keep byte offsets into it, and turn only those that they
/// report into lines and columns. A column counts characters. Threads may share a source.
class Source {
public:
  /// A stretch of the text that lasts until the next one starts.
  struct Part {
    std::size_t offset;
    std::string name;  ///< Such as `summand 3`, or empty.
  };

  static Source from_file(const std::filesystem::path& file) {
    return {read_bytes(file), file.string()};
  }
  /// `bytes` may be anything that `decode` takes. `line` is the number of the first line.
  Source(std::string bytes, std::string name, std::size_t line = 1);
  explicit Source(const Snippet& snippet)
      : Source(std::string(snippet.text), std::string(snippet.file), snippet.line) {}

  /// Valid UTF-8 whose lines end in `\n`. Its only NUL follows its end, where a lexer may read it.
  /// Moving the source invalidates the view.
  std::string_view text() const { return text_; }
  const std::string& name() const { return name_; }

  /// For a text that the user has never seen, so that a line's number says little. Messages then
  /// also name the part. The parts are in order.
  void name_parts(std::vector<Part> parts) { parts_ = std::move(parts); }

  /// Takes constant time.
  automaton::Place place(std::size_t offset) const;

  /// Throws an `InputError` that shows the line and a caret.
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  /// Fails where `count` is past `limit`.
  void check(const Limit& limit, std::size_t count, std::size_t offset) const;
  /// `file:line:column: warning: cause`.
  std::string warning(std::size_t offset, std::string_view cause) const;

private:
  struct Cursor {
    std::size_t line;
    std::size_t column;

    void advance(std::string_view text);
  };
  static constexpr std::size_t checkpoint_distance = 256;

  Cursor cursor(std::size_t offset) const;
  std::string excerpt(std::size_t offset) const;
  std::string with_part(std::size_t offset, std::string_view cause) const;

  std::string text_;
  std::string name_;
  std::vector<Cursor> checkpoints_;
  std::vector<Part> parts_;
};

/// A user's text for a message: in single quotes, and cut short where it is long.
std::string quote(std::string_view text);

/// Finds the known name that an unknown one is most likely a slip for.
class NearestName {
public:
  explicit NearestName(std::string_view unknown) : unknown_(unknown) {}

  void consider(std::string_view known);
  /// Empty where no name was near.
  const std::string& name() const { return nearest_; }
  /// `; did you mean 'name'?`, or nothing.
  std::string hint() const;

private:
  std::string unknown_;
  std::string nearest_;
  std::size_t distance_ = SIZE_MAX;
};

/// A name that stands alone, as in an option, may be written as ARI prints it: `|0|` for `0`.
std::string_view without_bars(std::string_view name);
/// `x`, `x and y`, `x, y and z`. Of a long list, only the start and the number of the rest.
std::string list_names(const std::vector<std::string>& names);

}  // namespace setjit::formats
