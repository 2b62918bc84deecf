#include "formats/mcrl2/operations.hpp"

#include <algorithm>
#include <array>

namespace setjit::mcrl2 {
namespace {

using Role = Operation::Role;
namespace builtins = runtime::builtins;

// A built-in computes on values, so the equations beside one only simplify open terms. A condition
// on numbers holds of no open term, which so keeps its sort: `pred(p)` is a Nat, `p - 1` is not.
// Constructors are ordered as they stand here.
constexpr auto operation_table = std::to_array<Operation>({
    {"false", 0, "Bool", "", Role::constructor},
    {"true", 0, "Bool", "", Role::constructor},
    {"!", 1, "Bool Bool", "!true = false; !false = true; !!b = b;"},
    {"&&", 2, "Bool Bool Bool",
     "true && b = b; false && b = false; b && true = b; b && false = false;", Role::lazy},
    {"||", 2, "Bool Bool Bool",
     "true || b = true; false || b = b; b || true = true; b || false = b;", Role::lazy},
    {"=>", 2, "Bool Bool Bool",
     "true => b = b; false => b = true; b => true = true; b => false = !b;", Role::lazy},

    {"if", 3, "Bool S S S", "if(true, x, y) = x; if(false, x, y) = y; if(b, x, x) = x;",
     Role::lazy},
    {"==", 2, "S S Bool", "", Role::comparing, &builtins::equal,
     "true == b = b; false == b = !b; b == true = b; b == false = !b;",
     "x |> l == y |> m = x == y && l == m;"},
    {"<", 2, "S S Bool", "x < x = false;", Role::comparing, &builtins::less,
     "true < b = false; false < b = b; b < true = !b; b < false = false;",
     "x |> l < y |> m = x < y || x == y && l < m;"},
    {"<=", 2, "S S Bool", "x <= x = true;", Role::comparing, &builtins::less_equal,
     "true <= b = b; false <= b = true; b <= true = true; b <= false = !b;",
     "x |> l <= y |> m = x < y || x == y && l <= m;"},
    {"!=", 2, "S S Bool", "x != y = !(x == y);", Role::abbreviation},
    {">", 2, "S S Bool", "x > y = y < x;", Role::abbreviation},
    {">=", 2, "S S Bool", "x >= y = y <= x;", Role::abbreviation},

    {"+", 2, "Pos Pos Pos, Pos Nat Pos, Nat Pos Pos, Nat Nat Nat, Int Int Int",
     "0 + i = i; i + 0 = i;", Role::ordinary, &builtins::add},
    {"-", 2, "Int Int Int", "i - 0 = i;", Role::ordinary, &builtins::subtract},
    {"-", 1, "Int Int", "-i = 0 - i;", Role::abbreviation},
    {"*", 2, "Pos Pos Pos, Nat Nat Nat, Int Int Int", "0 * i = 0; i * 0 = 0; 1 * i = i; i * 1 = i;",
     Role::ordinary, &builtins::multiply},
    {"div", 2, "Nat Pos Nat, Int Pos Int", "", Role::ordinary, &builtins::divide},
    {"mod", 2, "Nat Pos Nat, Int Pos Nat", "", Role::ordinary, &builtins::modulo},
    {"exp", 2, "Pos Nat Pos, Nat Nat Nat, Int Nat Int", "exp(i, 0) = 1;", Role::ordinary,
     &builtins::power},
    {"sqrt", 1, "Nat Nat", "", Role::ordinary, &builtins::square_root},
    {"succ", 1, "Nat Pos, Int Int", "succ(i) = i + 1;", Role::abbreviation},
    {"pred", 1, "Pos Nat, Int Int", "i - 1 < i -> pred(i) = i - 1;"},
    {"abs", 1, "Pos Pos, Int Nat", "i < 0 -> abs(i) = -i; !(i < 0) -> abs(i) = i;"},
    {"min", 2, "Pos Pos Pos, Nat Nat Nat, Int Int Int",
     "i <= j -> min(i, j) = i; !(i <= j) -> min(i, j) = j;"},
    {"max", 2,
     "Pos Pos Pos, Pos Nat Pos, Nat Pos Pos, Pos Int Pos, Int Pos Pos,"
     " Nat Nat Nat, Nat Int Nat, Int Nat Nat, Int Int Int",
     "i <= j -> max(i, j) = j; !(i <= j) -> max(i, j) = i;"},
    {"Pos2Nat", 1, "Pos Nat", "", Role::widening},
    {"Pos2Int", 1, "Pos Int", "", Role::widening},
    {"Nat2Int", 1, "Nat Int", "", Role::widening},
    {"Nat2Pos", 1, "Nat Pos", "0 < i -> Nat2Pos(i) = i;"},
    {"Int2Pos", 1, "Int Pos", "0 < i -> Int2Pos(i) = i; i == 0 -> Int2Pos(i) = Nat2Pos(0);"},
    {"Int2Nat", 1, "Int Nat", "0 <= i -> Int2Nat(i) = i;"},

    {"[]", 0, "List(S)", "", Role::constructor},
    {"|>", 2, "S List(S) List(S)", "", Role::constructor},
    {"<|", 2, "List(S) S List(S)", "[] <| y = [y]; (x |> l) <| y = x |> (l <| y);"},
    {"++", 2, "List(S) List(S) List(S)", "[] ++ m = m; (x |> l) ++ m = x |> l ++ m; l ++ [] = l;"},
    {"#", 1, "List(S) Nat", "#[] = 0; #(x |> l) = #l + 1;"},
    {".", 2, "List(S) Nat S", "(x |> l) . 0 = x; 0 < i -> (x |> l) . i = l . (i - 1);"},
    {"in", 2, "S List(S) Bool", "x in [] = false; x in y |> l = x == y || x in l;",
     Role::comparing},
    {"head", 1, "List(S) S", "head(x |> l) = x;"},
    {"tail", 1, "List(S) List(S)", "tail(x |> l) = l;"},
    {"rhead", 1, "List(S) S", "rhead([x]) = x; rhead(x |> y |> l) = rhead(y |> l);"},
    {"rtail", 1, "List(S) List(S)", "rtail([x]) = []; rtail(x |> y |> l) = x |> rtail(y |> l);"},
});

}  // namespace

std::span<const Operation> operations() { return operation_table; }

const Operation& operation(std::string_view name, std::size_t arity) {
  return *std::ranges::find_if(operation_table, [&](const Operation& candidate) {
    return candidate.arity == arity && candidate.name == name;
  });
}

std::string_view unsupported_operation(std::string_view name) {
  for (const std::string_view on_reals : {"/", "floor", "ceil", "round", "Pos2Real", "Nat2Real",
                                          "Int2Real", "Real2Pos", "Real2Nat", "Real2Int"}) {
    if (name == on_reals) return "Real";
  }
  if (name == "pick") return "Set";
  return name == "count" || name == "Set2Bag" || name == "Bag2Set" ? "Bag" : "";
}

}  // namespace setjit::mcrl2
