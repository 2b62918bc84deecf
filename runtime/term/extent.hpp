#pragma once

#include <cstddef>

#include "runtime/term/word.hpp"

namespace setjit::runtime {

/// The addresses of the nodes in one of the heap's spaces.
class Extent {
public:
  Extent() = default;
  Extent(const Word* begin, const Word* end)
      : begin_(reinterpret_cast<Word>(begin)), bytes_((end - begin) * sizeof(Word)) {}

  bool contains(const Node* node) const { return word_of(node) - begin_ < bytes_; }
  Word* begin() const { return reinterpret_cast<Word*>(begin_); }
  Word* end() const { return begin() + words(); }
  std::size_t words() const { return bytes_ / sizeof(Word); }
  /// The number of words before a node that it contains.
  std::size_t offset(const Node* node) const { return (word_of(node) - begin_) / sizeof(Word); }

private:
  Word begin_ = 0;
  Word bytes_ = 0;
};

}  // namespace setjit::runtime
