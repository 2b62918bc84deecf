#include "mcrl2/binary/internal_functions.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace setjit::mcrl2::binary {
namespace {

// A Bag is a function, and a finite bag that overrides it. There a count that equals the function's
// stands for zero, so one operation both reads and writes such a count.
std::string overridden(const std::string& usual, const std::string& count) {
  return "(if($b == 0, $a, if($b == $a, 0, $b)) whr $a = " + usual + ", $b = " + count + " end)";
}

std::string bag_of(const std::string& function, const std::string& overrides) {
  return "{$z: $S | " + overridden(function + "($z)", "count($z, " + overrides + ")") + "}";
}

using CountOperation = std::string (*)(const std::string&, const std::string&);
std::string sum_of(const std::string& a, const std::string& b) { return a + " + " + b; }
std::string least_of(const std::string& a, const std::string& b) {
  return "min(" + a + ", " + b + ")";
}
std::string excess_of(const std::string& a, const std::string& b) {
  return "max(0, " + a + " - " + b + ")";
}

/// The overriding count of a result, from two usual counts and the two that override them.
std::string merged_count(CountOperation merge,
                         const std::array<std::string, 4>& counts = {"$1", "$2", "$3", "$4"}) {
  return overridden(merge(counts[0], counts[1]),
                    merge(overridden(counts[0], counts[2]), overridden(counts[1], counts[3])));
}

std::string merged_overrides(CountOperation merge) {
  return "{$z: $S | " +
         merged_count(merge, {"$1($z)", "$2($z)", "count($z, $3)", "count($z, $4)"}) + "}";
}

/// The elements for which the predicate of a union or an intersection is turned round.
std::string merged_exceptions(const std::string& connective) {
  return "($3 + $4) * {$z: $S | (($1($z) != ($z in $3)) " + connective +
         " ($2($z) != ($z in $4))) != ($1($z) " + connective + " $2($z))}";
}

/// The entries of one name stand together.
std::vector<InternalFunction> all_internal_functions() {
  return {
      // Numbers, however they are stored.
      {"Pos2Nat", "n", "$1"},
      {"@cInt", "n", "$1"},
      {"@cInt", ".", "Nat2Int($1)"},
      {"@cNeg", ".", "-$1"},
      {"@cReal", ".1", "Int2Real($1)"},
      {"@cReal", "..", "$1 / $2"},
      {"@redfrac", "..", "$1 / $2"},
      {"@redfracwhr", "...", "$2 + ($3 / $1)"},
      {"@redfrachlp", "..", "$2 + (1 / $1)"},
      {"@pospred", ".", "max(1, $1 - 1)"},
      {"@monus", "..", "max(0, $1 - $2)"},
      // A pair of a quotient and a remainder is a list of the two.
      {"@first", ".", "$1 . 0"},
      {"@last", ".", "$1 . 1"},

      // Numbers made of machine words. A word is a Nat.
      {"@zero_word", "", "0"},
      {"@one_word", "", "1"},
      {"@two_word", "", "2"},
      {"@three_word", "", "3"},
      {"@four_word", "", "4"},
      {"@max_word", "", "18446744073709551615"},
      {"@most_significant_digit", ".", "Nat2Pos($1)"},
      {"@most_significant_digitNat", ".", "$1"},
      {"@concat_digit", "..", "(18446744073709551616 * $1) + $2"},
      {"@succ_pos", ".", "$1 + 1"},
      {"@succ_nat", ".", "$1 + 1"},
      {"@natpred", ".", "max(0, $1 - 1)"},
      {"@equals_zero", ".", "$1 == 0"},
      {"@not_equals_zero", ".", "0 < $1"},
      {"@equals_one", ".", "$1 == 1"},
      {"@plus_pos", "..", "$1 + $2"},
      {"@plus_nat", "..", "$1 + $2"},
      {"@add_with_carry", "..", "($1 + $2) + 1"},
      {"@times_ordered", "..", "$1 * $2"},
      {"@is_odd", ".", "($1 mod 2) == 1"},
      {"@div2", ".", "$1 div 2"},
      {"@exp_aux3p", "...", "exp($2, $3)"},
      {"@exp_aux3n", "...", "exp($2, $3)"},
      {"@nnPair", "..", "[$1, $2]"},
      {"@divmod_aux", "..", "[$1 div $2, $1 mod $2]"},

      // Numbers made of bits.
      {"@cDub", "..", "(2 * $2) + if($1, 1, 0)"},
      {"@cNat", "n", "$1"},
      {"@cNat", ".", "Pos2Nat($1)"},
      {"@addc", "...", "($2 + $3) + if($1, 1, 0)"},
      {"@dub", "..", "(2 * $2) + if($1, 1, 0)"},
      {"@dubsucc", ".", "(2 * $1) + 1"},
      {"@gtesubtb", "...", "Int2Nat(($2 - $3) - if($1, 1, 0))"},
      {"@even", ".", "($1 mod 2) == 0"},
      {"@sqrt_nat", "...", "Int2Nat(sqrt(($2 * $2) + (4 * $1)) - $2) div 2"},
      {"@cPair", "..", "[$1, $2]"},
      {"@divmod", "..", "[$1 div $2, $1 mod $2]"},
      {"@gdivmod", "...",
       "[(2 * ($1 . 0)) + ($a div $3), $a mod $3] whr $a = (2 * ($1 . 1)) + if($2, 1, 0) end"},
      {"@ggdivmod", "...", "[(2 * $2) + ($1 div $3), $1 mod $3]"},

      {"@func_update", "...", "$1[$2 -> $3]"},
      {"@func_update_stable", "...", "$1[$2 -> $3]"},
      {"@if_always_else", "...", "if($1, $2, $3)"},
      {"@equal_arguments", "..", "$1 == $2"},
      {"@less_arguments", "..", "$1 < $2"},
      {"@less_equal_arguments", "..", "$1 <= $2"},

      // A Set is a predicate, and a finite set of the elements for which that is turned round.
      {"@set", "0.", "$2"},
      {"@set", "1.", "!$2"},
      {"@set", ".0", "{$z: $S | $1($z)}"},
      {"@set", "..", "({$z: $S | $1($z)} - $2) + ($2 - {$z: $S | $1($z)})"},
      {"@setfset", ".", "$1"},
      {"@setcomp", ".", "{$z: $S | $1($z)}"},
      {"@false_", "", "lambda $z: $S. false"},
      {"@true_", "", "lambda $z: $S. true"},
      {"@not_", ".", "lambda $z: $S. !$1($z)"},
      {"@and_", "..", "lambda $z: $S. $1($z) && $2($z)"},
      {"@or_", "..", "lambda $z: $S. $1($z) || $2($z)"},
      {"@fset_cinsert", "...", "if($2, {$1} + $3, $3)"},
      {"@fset_union", "....", merged_exceptions("||")},
      {"@fset_inter", "00..", "$3 * $4"},
      {"@fset_inter", "....", merged_exceptions("&&")},

      {"@bag", "0.", "$2"},
      {"@bag", ".0", "{$z: $S | $1($z)}"},
      {"@bag", "..", bag_of("$1", "$2")},
      {"@bagfbag", ".", "$1"},
      {"@bagcomp", ".", "{$z: $S | $1($z)}"},
      {"@zero_", "", "lambda $z: $S. 0"},
      {"@one_", "", "lambda $z: $S. 1"},
      {"@add_", "..", "lambda $z: $S. $1($z) + $2($z)"},
      {"@min_", "..", "lambda $z: $S. min($1($z), $2($z))"},
      {"@monus_", "..", "lambda $z: $S. max(0, $1($z) - $2($z))"},
      {"@Nat2Bool_", ".", "lambda $z: $S. 0 < $1($z)"},
      {"@Bool2Nat_", ".", "lambda $z: $S. if($1($z), 1, 0)"},
      {"@swap_zero", "..", overridden("$1", "$2")},
      {"@swap_zero_add", "....", merged_count(sum_of)},
      {"@swap_zero_min", "....", merged_count(least_of)},
      {"@swap_zero_monus", "....", merged_count(excess_of)},
      {"@fbag_join", "....", merged_overrides(sum_of)},
      {"@fbag_inter", "00..", "$3 * $4"},
      {"@fbag_inter", "0...", "$3 * " + bag_of("$2", "$4")},
      {"@fbag_inter", ".0..", "$4 * " + bag_of("$1", "$3")},
      {"@fbag_inter", "....", merged_overrides(least_of)},
      {"@fbag_diff", "00..", "$3 - $4"},
      {"@fbag_diff", "0...", "$3 - " + bag_of("$2", "$4")},
      {"@fbag_diff", "....", merged_overrides(excess_of)},
      {"@fbag2fset", "0.", "Bag2Set($2)"},
      {"@fbag2fset", "..", "Bag2Set($2) * {$z: $S | ($1($z) == 0) || ($1($z) == count($z, $2))}"},
      {"@fset2fbag", ".", "Set2Bag($1)"},
  };
}

}  // namespace

std::span<const InternalFunction> internal_functions(std::string_view name) {
  static const std::vector<InternalFunction> table = all_internal_functions();
  const auto has_name = [&](const InternalFunction& entry) { return entry.name == name; };
  const auto first = std::ranges::find_if(table, has_name);
  return {first, std::find_if_not(first, table.end(), has_name)};
}

}  // namespace setjit::mcrl2::binary
