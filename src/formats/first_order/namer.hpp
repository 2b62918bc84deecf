#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace setjit::formats {

/// Which names a language can write.
struct Spelling {
  std::function<bool(std::string_view)> is_name;
  /// Changes a name that the language cannot write into one that it can, or into a reserved word.
  std::function<std::string(std::string_view)> respell;
  /// Stands before the number that makes a name distinct, as in `add_1`.
  char separator = '_';
};

/// Letters and digits stay, and `_` becomes `mark`. Any other byte becomes `mark` and its code, so
/// `+` is `_2B`.
std::string spell_out(std::string_view name, char mark = '_');

/// Gives out distinct names that a language can write, each as near as it can to the one wished
/// for.
class Namer {
public:
  explicit Namer(Spelling spelling) : spelling_(std::move(spelling)) {}

  /// Keeps a name that needs no change from being given to one that does.
  void reserve(const std::string& name) { names_.try_emplace(name); }
  std::string name_for(const std::string& wish);

private:
  struct Use {
    bool given = false;
    std::size_t suffix = 0;
  };

  Spelling spelling_;
  std::unordered_map<std::string, Use> names_;
};

}  // namespace setjit::formats
