// The way from the public classes to what they hide, for the library, src/inspect and tests.
#pragma once

#ifdef SETJIT_FRONT_END
#error "a front end learns of the library's insides only through src/inspect"
#endif

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <utility>

#include <setjit/setjit.hpp>

#include "automaton/rules/term_pool.hpp"
#include "formats/syntax.hpp"
#include "jit/tuning.hpp"
#include "runtime/term/term_view.hpp"

namespace setjit::detail {

struct Access {
  static const Specification& specification(const Trs& trs) { return trs.contents(); }
  static Trs trs(Specification specification) {
    Trs trs;
    trs.specification_ = std::make_shared<Specification>(std::move(specification));
    return trs;
  }

  /// Like `Engine::load`, with `tuning` in place of `options.optimisation`.
  static Engine load(const Trs& trs, Options options, const jit::Tuning& tuning);
  static const Specification& specification(const Engine& engine);
  static Rewriter& rewriter(const Engine& engine) { return engine.rewriter(); }
  static std::shared_ptr<Rewriter> share(const Engine& engine) {
    engine.rewriter();
    return engine.rewriter_;
  }
  static MatcherParts& parts(const Matcher& matcher) { return matcher.parts(); }

  /// Moves terms between a pool, over the engine's signature, and the engine's heap.
  static Term from_pool(Engine& engine, const automaton::TermPool& pool, automaton::TermId term);
  static automaton::TermId to_pool(const Term& term, automaton::TermPool& pool);

  /// A view in which `handle(term)` is `term`, while `term` is held.
  static std::unique_ptr<runtime::TermView> view(const Term& term);
  static runtime::TermView::Handle handle(const Term& term) { return term.word_; }

  /// The LLVM IR of every symbol's rules, before or after LLVM's optimiser.
  static std::string ir(const Engine& engine, bool optimised);

  static Store* store(const Term& term) { return term.store_; }
  /// Takes over one hold on the store and one on the word.
  static Term held_term(Store& store, std::uint64_t word) {
    // One store of both words: a host that moves the term loads them as one, and would otherwise
    // stall for a tenth of a short call.
    using Words [[gnu::vector_size(sizeof(Term))]] = std::uint64_t;
    static_assert(offsetof(Term, word_) == sizeof(Store*));
    const Words words{reinterpret_cast<std::uint64_t>(&store), word};
    Term term;
    std::memcpy(static_cast<void*>(&term), &words, sizeof term);
    return term;
  }
  static Symbol symbol(const Specification& specification, runtime::Symbol symbol);
  static runtime::Symbol symbol(const Specification& specification, Symbol symbol);
};

}  // namespace setjit::detail
