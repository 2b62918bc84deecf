// A lazy data type for each sort, and a function for each symbol with rules.
//
// Neighbouring rules with one left-hand side become one clause with guards, and a subterm that the
// clause holds twice is bound once. The terms come on standard input, so GHC cannot rewrite them
// while it compiles. The program prints each result. Given any argument, it times the forcing of
// each instead, and keeps none: a result that is kept for printing doubles the time on long lists.

#include "haskell.hpp"

#include <algorithm>
#include <set>
#include <sstream>

namespace setjit::conversion {

namespace {

constexpr std::string_view haskell_prologue = R"(module Main (main) where
import Control.Exception (evaluate)
import Control.Monad (forM)
import Data.ByteString.Builder
import qualified Data.ByteString.Char8 as C
import Data.List (foldl', unfoldr)
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.IO

main :: IO ()
main = do
  printing <- null <$> getArgs
  input <- C.getContents
  times <- forM (C.lines input) $ \line -> do
    [term] <- evaluate (foldl' (flip push) [] (unfoldr (C.readInt . C.drop 1) line))
    start <- getMonotonicTime
    if printing then hPutBuilder stdout (render term <> char7 '\n') else evaluate (force term)
    end <- getMonotonicTime
    return (end - start)
  hPutStrLn stderr ("rewriting: " ++ show (sum times))

)";

class HaskellWriter {
public:
  HaskellWriter(const Problem& problem, StuckTerms stuck)
      : problem_(problem), pool_(problem.pool()), stuck_(stuck) {}

  Files write() {
    out_ << haskell_prologue;
    for (const Sort sort : problem_.sorts()) write_sort(sort);
    for (const Symbol symbol : problem_.symbols()) {
      if (!problem_.is_constructor(symbol)) write_function(symbol);
    }
    write_term_builder();
    return {{"Main.hs", out_.str()}, {"terms.txt", postfix_terms()}};
  }

private:
  static std::string local(TermId term) { return 'v' + std::to_string(term.index()); }

  const runtime::SymbolInfo& info(Symbol symbol) const { return problem_.signature()[symbol]; }

  std::string function(Symbol symbol) const {
    return (problem_.is_constructor(symbol) ? "" : "f") + problem_.name(symbol);
  }

  /// ` a0 a1 ...`
  std::string parameters(Symbol symbol) const {
    std::string result;
    for (std::uint32_t i = 0; i < info(symbol).arity(); ++i) result += " a" + std::to_string(i);
    return result;
  }

  std::string expression(TermId root, const std::set<TermId>& bound = {}, TermId defined = {}) {
    const auto head = [&](TermId term, bool& is_leaf) {
      if (pool_.symbol(term) && (term == defined || !bound.contains(term))) {
        return function(pool_.symbol(term));
      }
      is_leaf = true;
      return local(term);
    };
    return problem_.text(root, Problem::Notation{head, true});
  }

  void write_sort(Sort sort) {
    const std::string& type = problem_.name(sort);
    std::ostringstream data;
    std::ostringstream force;
    std::ostringstream render;
    const char* lead = " = ";
    for (const Symbol symbol : problem_.symbols()) {
      if (info(symbol).result != sort) continue;
      if (stuck_ == StuckTerms::abort && !problem_.is_constructor(symbol)) continue;
      const std::string& name = problem_.name(symbol);
      const std::vector<Sort>& sorts = info(symbol).arguments;
      data << lead << name << ' ' << problem_.joined(sorts, " ");
      lead = " | ";
      force << "force" << type << " (" << name << parameters(symbol) << ") = ";
      render << "render" << type << " (" << name << parameters(symbol) << ") = string7 \"" << name
             << '"';
      for (std::size_t i = 0; i < sorts.size(); ++i) {
        const std::string applied = problem_.name(sorts[i]) + " a" + std::to_string(i);
        force << (i == 0 ? "force" : " `seq` force") << applied;
        render << (i == 0 ? " <> char7 '('" : " <> char7 ','") << " <> render" << applied;
      }
      force << (sorts.empty() ? "()\n" : "\n");
      render << (sorts.empty() ? "\n" : " <> char7 ')'\n");
    }
    if (data.view().empty()) {
      force << "force" << type << " a = a `seq` ()\n";
      render << "render" << type << " _ = mempty\n";
    }
    out_ << "data " << type << data.view() << " deriving Eq\n"
         << "force" << type << " :: " << type << " -> ()\n"
         << force.view() << "render" << type << " :: " << type << " -> Builder\n"
         << render.view() << '\n';
  }

  void write_function(Symbol symbol) {
    out_ << function(symbol) << " :: " << problem_.joined(info(symbol).arguments, " -> ")
         << (info(symbol).arity() > 0 ? " -> " : "") << problem_.name(info(symbol).result) << '\n';
    const std::string fallback = stuck_ == StuckTerms::keep
                                     ? problem_.name(symbol) + parameters(symbol)
                                     : "errorWithoutStackTrace \"stuck term\"";
    for (std::span<const Rule* const> rest = problem_.rules_of(symbol); !rest.empty();) {
      std::size_t count = 1;
      while (count < rest.size() && rest[count]->lhs == rest.front()->lhs) ++count;
      // A constant has a single clause, so its fallback is a last guard.
      write_clause(rest.first(count), info(symbol).arity() == 0 ? fallback : "");
      rest = rest.subspan(count);
    }
    if (info(symbol).arity() > 0) {
      out_ << function(symbol) << parameters(symbol) << " = " << fallback << '\n';
    }
    out_ << '\n';
  }

  void write_clause(std::span<const Rule* const> rules, const std::string& fallback) {
    const TermId lhs = rules.front()->lhs;
    std::set<TermId> variables;
    out_ << function(pool_.symbol(lhs));
    for (const TermId argument : pool_.arguments(lhs)) out_ << ' ' << pattern(argument, variables);
    const std::set<TermId> shared = repeated_subterms(rules, variables);
    for (const Rule* rule : rules) {
      std::set<TermId> bound = variables;
      out_ << "\n  | True";
      for (const auto& [kind, left, right] : rule->conditions) {
        if (kind == Condition::Kind::matches ||
            (kind == Condition::Kind::equal && is_data(right))) {
          out_ << ", " << pattern(right, bound) << " <- " << expression(left, shared);
        } else {
          out_ << ", " << expression(left, shared)
               << (kind == Condition::Kind::equal ? " == " : " /= ") << expression(right, shared);
        }
      }
      out_ << " = " << expression(rule->rhs, shared);
    }
    if (!fallback.empty()) out_ << "\n  | otherwise = " << fallback;
    if (!shared.empty()) out_ << "\n  where";
    for (const TermId term : shared) {
      out_ << "\n    " << local(term) << " = " << expression(term, shared, term);
    }
    out_ << '\n';
  }

  std::string pattern(TermId root, std::set<TermId>& variables) {
    const auto head = [&](TermId term, bool&) {
      if (pool_.is_variable(term)) {
        if (!variables.insert(term).second) throw Untranslatable("a pattern repeats a variable");
        return local(term);
      }
      if (!problem_.is_constructor(pool_.symbol(term))) {
        throw Untranslatable("a pattern holds a symbol with rules");
      }
      return function(pool_.symbol(term));
    };
    return problem_.text(root, Problem::Notation{head, true});
  }

  bool is_data(TermId root) const {
    return std::ranges::all_of(pool_.subterms(root), [&](TermId term) {
      return pool_.symbol(term) && problem_.is_constructor(pool_.symbol(term));
    });
  }

  /// Those that hold a call, and whose variables the left-hand side binds.
  std::set<TermId> repeated_subterms(std::span<const Rule* const> rules,
                                     const std::set<TermId>& variables) const {
    std::vector<TermId> roots;
    for (const Rule* rule : rules) {
      const std::vector<TermId> sides = Problem::sides(*rule);
      roots.insert(roots.end(), sides.begin() + 1, sides.end());
    }
    std::multiset<TermId> uses(roots.begin(), roots.end());
    std::set<TermId> out_of_scope;
    std::set<TermId> calling;
    for (const TermId term : pool_.subterms(roots)) {
      if (pool_.is_variable(term)) {
        if (!variables.contains(term)) out_of_scope.insert(term);
      } else if (!problem_.is_constructor(pool_.symbol(term))) {
        calling.insert(term);
      }
      for (const TermId argument : pool_.arguments(term)) {
        uses.insert(argument);
        if (out_of_scope.contains(argument)) out_of_scope.insert(term);
        if (calling.contains(argument)) calling.insert(term);
      }
    }
    std::erase_if(calling,
                  [&](TermId term) { return uses.count(term) < 2 || out_of_scope.contains(term); });
    return calling;
  }

  /// `push` applies a symbol, without rewriting, to the terms on top of a stack.
  void write_term_builder() {
    out_ << "data Term = NoTerm";
    for (const Sort sort : problem_.sorts()) {
      out_ << " | Of" << problem_.name(sort) << ' ' << problem_.name(sort);
    }
    for (const char* action : {"force", "render"}) {
      for (const Sort sort : problem_.sorts()) {
        const std::string& type = problem_.name(sort);
        out_ << '\n' << action << " (Of" << type << " a) = " << action << type << " a";
      }
      out_ << '\n' << action << " NoTerm = mempty";
    }
    std::set<Symbol> used;
    for (const TermId term : pool_.subterms(problem_.terms())) used.insert(pool_.symbol(term));
    out_ << "\npush :: Int -> [Term] -> [Term]\n";
    for (const Symbol symbol : used) {
      out_ << "push " << symbol.index() << " (";
      for (std::size_t i = info(symbol).arity(); i-- > 0;) {
        out_ << "Of" << problem_.name(info(symbol).arguments[i]) << " a" << i << " : ";
      }
      out_ << "rest) = Of" << problem_.name(info(symbol).result) << " (" << function(symbol)
           << parameters(symbol) << ") : rest\n";
    }
    out_ << "push _ rest = NoTerm : rest\n";
  }

  std::string postfix_terms() const {
    std::string text;
    for (const TermId root : problem_.terms()) {
      std::vector<Symbol> reversed;
      for (std::vector<TermId> work{root}; !work.empty();) {
        const TermId term = work.back();
        work.pop_back();
        reversed.push_back(pool_.symbol(term));
        work.insert(work.end(), pool_.arguments(term).begin(), pool_.arguments(term).end());
      }
      std::ranges::reverse(reversed);
      for (const Symbol symbol : reversed) text += ' ' + std::to_string(symbol.index());
      text += '\n';
    }
    return text;
  }

  const Problem& problem_;
  const automaton::TermPool& pool_;
  StuckTerms stuck_;
  std::ostringstream out_;
};

}  // namespace

Files to_haskell(const Problem& problem, StuckTerms stuck) {
  return HaskellWriter(problem, stuck).write();
}

}  // namespace setjit::conversion
