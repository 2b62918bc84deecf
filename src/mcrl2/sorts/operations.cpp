#include "mcrl2/sorts/operations.hpp"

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

    // A Real is an integer, or a `_ratio` in lowest terms whose denominator is at least 2.
    {"/", 2, "Real Real Real",
     "_is_real(r) && _is_real(s) && _top(s) != 0 ->"
     " r / s = _quotient(_top(r) * _bottom(s), _bottom(r) * _top(s));"},
    {"+", 2, "Real Real Real",
     "_is_real(r) && _is_real(s) ->"
     " r + s = _reduce(_top(r) * _bottom(s) + _top(s) * _bottom(r), _bottom(r) * _bottom(s));"
     "0 + r = r; r + 0 = r;",
     Role::ordinary, &builtins::add},
    {"-", 2, "Real Real Real",
     "_is_real(r) && _is_real(s) ->"
     " r - s = _reduce(_top(r) * _bottom(s) - _top(s) * _bottom(r), _bottom(r) * _bottom(s));"
     "r - 0 = r;",
     Role::ordinary, &builtins::subtract},
    {"-", 1, "Real Real", "-r = 0 - r;", Role::abbreviation},
    {"*", 2, "Real Real Real",
     "_is_real(r) && _is_real(s) -> r * s = _reduce(_top(r) * _top(s), _bottom(r) * _bottom(s));"
     "0 * r = 0; r * 0 = 0; 1 * r = r; r * 1 = r;",
     Role::ordinary, &builtins::multiply},
    {"exp", 2, "Real Int Real",
     "_is_real(r) && 0 <= i -> exp(r, i) = _fraction(exp(_top(r), i), exp(_bottom(r), i));"
     "_is_real(r) && i < 0 && _top(r) != 0 ->"
     " exp(r, i) = _quotient(exp(_bottom(r), -i), exp(_top(r), -i));",
     Role::ordinary, &builtins::power},
    {"succ", 1, "Real Real", "succ(r) = r + 1;", Role::abbreviation},
    {"pred", 1, "Real Real", "pred(r) = r - 1;", Role::abbreviation},
    {"abs", 1, "Real Real", "r < 0 -> abs(r) = -r; !(r < 0) -> abs(r) = r;"},
    {"min", 2, "Real Real Real", "r <= s -> min(r, s) = r; !(r <= s) -> min(r, s) = s;"},
    {"max", 2, "Real Real Real", "r <= s -> max(r, s) = s; !(r <= s) -> max(r, s) = r;"},
    {"floor", 1, "Real Int", "_is_real(r) -> floor(r) = _top(r) div _bottom(r);"},
    {"ceil", 1, "Real Int", "_is_real(r) -> ceil(r) = -(-_top(r) div _bottom(r));"},
    {"round", 1, "Real Int",
     "_is_real(r) -> round(r) = (2 * _top(r) + _bottom(r)) div (2 * _bottom(r));"},
    {"Pos2Real", 1, "Pos Real", "", Role::widening},
    {"Nat2Real", 1, "Nat Real", "", Role::widening},
    {"Int2Real", 1, "Int Real", "", Role::widening},
    {"Real2Pos", 1, "Real Pos", "0 < i -> Real2Pos(i) = i;"},
    {"Real2Nat", 1, "Real Nat", "0 <= i -> Real2Nat(i) = i;"},
    {"Real2Int", 1, "Real Int", "_is_integer(i) -> Real2Int(i) = i;"},

    // Where the argument cannot be ordered among the earlier ones, the update is only recorded.
    {"[->]", 3, "S domain range S",
     "update(f, x, v) = _with(_base(f), _sure_tree("
     " _store(_surely(_same_value(v, _at(_base(f), x))), _tree(f), x, v, _hash(x))));"
     "update(f, x, v) = _changed(f, x, v);"},

    // A set or a bag is the `_collection` of a function, which gives a truth value or a count.
    {"{}", 0, "FSet(S)", "empty = _collection(_never);", Role::notation},
    {"{_}", 2, "S FSet(S) FSet(S)",
     "insert(x, _collection(f)) ="
     " _sure_collection(_collect(_never, _put(_tree(f), x, true, _hash(x))));"},
    {"in", 2, "S Set(S) Bool", "x in _collection(f) = f(x);"},
    {"!", 1, "Set(S) Set(S)",
     "!_collection(g) ="
     " _sure_collection(_merge(_except, _always, g, lambda z: S. !_in(z, _under(g))));"},
    {"+", 2, "FSet(S) FSet(S) FSet(S), Set(S) Set(S) Set(S)",
     "_collection(f) + _collection(g) ="
     " _sure_collection(_merge(_or, f, g, lambda z: S. _in(z, _under(f)) || _in(z, _under(g))));"
     "{} + a = a; a + {} = a;"},
    {"*", 2,
     "FSet(S) FSet(S) FSet(S), FSet(S) Set(S) FSet(S), Set(S) FSet(S) FSet(S), Set(S) Set(S) "
     "Set(S)",
     "_collection(f) * _collection(g) ="
     " _sure_collection(_merge(_and, f, g, lambda z: S. _in(z, _under(f)) && _in(z, _under(g))));"
     "{} * a = {}; a * {} = {};"},
    {"-", 2, "FSet(S) FSet(S) FSet(S), FSet(S) Set(S) FSet(S), Set(S) Set(S) Set(S)",
     "_collection(f) - _collection(g) = _sure_collection("
     " _merge(_except, f, g, lambda z: S. _in(z, _under(f)) && !_in(z, _under(g))));"
     "{} - a = {}; a - {} = a;"},
    {"#", 1, "FSet(S) Nat", "#_collection(f) = _size(_tree(f));"},
    {"pick", 1, "FSet(S) S, FBag(S) S", "pick(_collection(_updated(p, t))) = _first(t);"},

    {"{:}", 0, "FBag(S)", "empty = _collection(_zero);", Role::notation},
    {"{_:_}", 3, "S Nat FBag(S) FBag(S)",
     "insert(x, i, _collection(f)) = _sure_collection("
     " _collect(_zero, _store(f(x) + i == 0, _tree(f), x, f(x) + i, _hash(x))));"},
    {"count", 2, "S Bag(S) Nat", "count(x, _collection(f)) = f(x);"},
    {"in", 2, "S Bag(S) Bool", "x in _collection(f) = 0 < f(x);"},
    {"+", 2, "FBag(S) FBag(S) FBag(S), Bag(S) Bag(S) Bag(S)",
     "_collection(f) + _collection(g) = _sure_collection("
     " _merge(_plus, f, g, lambda z: S. _count(z, _under(f)) + _count(z, _under(g))));"
     "{:} + a = a; a + {:} = a;"},
    {"*", 2,
     "FBag(S) FBag(S) FBag(S), FBag(S) Bag(S) FBag(S), Bag(S) FBag(S) FBag(S), Bag(S) Bag(S) "
     "Bag(S)",
     "_collection(f) * _collection(g) = _sure_collection("
     " _merge(_least, f, g, lambda z: S. min(_count(z, _under(f)), _count(z, _under(g)))));"
     "{:} * a = {:}; a * {:} = {:};"},
    {"-", 2, "FBag(S) FBag(S) FBag(S), FBag(S) Bag(S) FBag(S), Bag(S) Bag(S) Bag(S)",
     "_collection(f) - _collection(g) = _sure_collection("
     " _merge(_monus, f, g, lambda z: S. max(0, _count(z, _under(f)) - _count(z, _under(g)))));"
     "{:} - a = {:}; a - {:} = a;"},
    {"#", 1, "FBag(S) Nat", "#_collection(f) = _total(_tree(f));"},
    {"Set2Bag", 1, "Set(S) Bag(S)",
     "_is_finite(f) -> Set2Bag(_collection(f)) = _collect(_zero, _all_to(1, _tree(f)));"
     "Set2Bag(_collection(f)) ="
     " _comprehension(lambda z: S. if(_in(z, _collection(f)), 1, 0), _zero);"},
    {"Bag2Set", 1, "Bag(S) Set(S)",
     "_is_finite(f) -> Bag2Set(_collection(f)) = _collect(_never, _all_to(true, _tree(f)));"
     "Bag2Set(_collection(f)) ="
     " _comprehension(lambda z: S. 0 < _count(z, _collection(f)), _never);"},
});

constexpr const Operation* first_on_demand =
    std::ranges::find(operation_table, "/", &Operation::name);

}  // namespace

std::span<const Operation> operations() { return operation_table; }

bool Operation::is_on_demand() const { return this >= first_on_demand; }

const Operation& operation(std::string_view name, std::size_t arity, std::string_view about) {
  return *std::ranges::find_if(operation_table, [&](const Operation& candidate) {
    return candidate.arity == arity && candidate.name == name &&
           candidate.sorts.find(about) != std::string_view::npos;
  });
}

}  // namespace setjit::mcrl2
