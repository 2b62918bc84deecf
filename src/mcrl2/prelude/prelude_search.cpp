// What the enumerator's loops call as they run: domains, the values of a sort, and the search
// through a sort whose bounds cannot be read.
#include "mcrl2/prelude/prelude.hpp"

namespace setjit::mcrl2 {

const std::string_view prelude_of_search = R"(
% Unlike `++`, this takes the rest of a list by need under every strategy.
_then([], m) = m;
_then(x |> l, m) = x |> _then(l, m);

% The result of a quantifier's loops is true, false, _unfinished, or stuck on an open term.
_either(true, b) = true;
_either(false, b) = b;
_either(b, true) = true;
_either(_unfinished, b) = _unfinished;
_either(b, _unfinished) = _unfinished;
_both(true, b) = b;
_both(false, b) = false;
_both(b, false) = false;
_both(_unfinished, b) = _unfinished;
_both(b, _unfinished) = _unfinished;
_decides(true, q) = true;
_decides(false, q) = true;
_decides(_unfinished, q) = _report(q);

% A domain holds at least the values that can satisfy a condition. It is _among a list, or a _range
% of integers, either end of which may be _endless.
_is_integer(i) -> _end(i) = i;
_end(i) = _endless;
_only_if(false) = _among([]);
_only_if(b) = _range(_endless, _endless);
_branch(true, d, e) = d;
_branch(false, d, e) = e;
_branch(b, d, e) = _join(d, e);
_among_collection(_collection(f)) =
  _when(_is_finite(f), _among(_keys(_tree(f), [])), _range(_endless, _endless));
_among_collection(a) = _range(_endless, _endless);

_meet(_among(l), d) = _among(l);
_meet(d, _among(l)) = _among(l);
_meet(_range(i, j), _range(k, n)) = _range(_tighter(i, k, max(i, k)), _tighter(j, n, min(j, n)));
_tighter(_endless, j, k) = j;
_tighter(i, _endless, k) = i;
_tighter(i, j, k) = k;

_join(_among([]), d) = d;
_join(d, _among([])) = d;
_is_bounded(d) && _is_bounded(e) -> _join(d, e) = _among(_then(_members(d, []), _members(e, [])));
_join(_range(i, j), _range(k, n)) = _range(_end(min(i, k)), _end(max(j, n)));
_join(d, e) = _range(_endless, _endless);
_is_bounded(_among(l)) = true;
_is_bounded(_range(i, j)) = _is_integer(i) && _is_integer(j);

% The list m is for a domain that has no end.
_members(_among(l), m) = l;
_is_integer(i) && _is_integer(j) -> _members(_range(i, j), m) = _from_to(i, j);
_members(d, m) = m;
i <= j -> _from_to(i, j) = i |> _from_to(i + 1, j);
j < i -> _from_to(i, j) = [];

% A shape says how the values of a sort are built. It is _listed, the _numbers between two ends,
% _opaque, or a _choice of ways, which also says whether it is finite. A _way has a function, and the
% shapes of the list that it takes.
_expand(_listed(l)) = l;
_expand(_choice(b, [])) = [];
_expand(_choice(b, _way(f, m) |> l)) = _then(_call_each(f, _tuples(m)), _expand(_choice(b, l)));
_call_each(f, []) = [];
_call_each(f, a |> l) = _call(f, a) |> _call_each(f, l);
_tuples([]) = [[]];
_tuples(d |> m) = _prefixes(_expand(d), _tuples(m));
_prefixes([], m) = [];
_prefixes(x |> l, m) = _then(_prefix(x, m), _prefixes(l, m));
_prefix(x, []) = [];
_prefix(x, l |> m) = (x |> l) |> _prefix(x, m);

_subsets([]) = [{}];
_subsets(x |> l) = _without_and_with(x, _subsets(l));
_without_and_with(x, []) = [];
_without_and_with(x, a |> m) = a |> _insert(x, a) |> _without_and_with(x, m);
% All updates of f at the arguments l, with results from m. Here S is the sort of f.
_tables([], m, f) = [f];
_tables(x |> l, m, f) = _vary(x, m, m, _tables(l, m, f));
_vary(x, a, m, []) = [];
_vary(x, [], m, f |> l) = _vary(x, m, m, l);
_vary(x, v |> a, m, f |> l) = _update(f, x, v) |> _vary(x, a, m, f |> l);

% A search lists the values of a shape, and leaves out those that a test t rules out together. The
% test gets a value with unknown parts. Each is named with t itself, which sets it apart from those
% of the searches around it. The list ends in _unfinished at the limit on cases. Where b is true, it
% ends in _found as soon as the test holds whatever the unknown parts are.
% A _task holds b, the shape, and whether the search may try to cover the values that pass the test.
% It tries at the limit, once without one, and early on if it has to list them all anyway.
_is_spent(k) = 0 < _qlimit && _qlimit <= k;
_is_due(k, b) = _is_spent(k) || k == 1023 || k == 31 && !b;
_cover_or(_boxes(l), t, k, m) = _sift(l, t);
_is_spent(k) -> _cover_or(a, t, k, m) = _unfinished;
_cover_or(a, t, k, m) = m;

% Numbers are tried in turn, and all that remain are tested after 1, 3, 7, ... cases.
_is_integer(i) -> _search_numbers(_range(i, j), t, o) = _upward(t, i, 0, 1, o);
_search_numbers(e, t, o) = _search(t, o);
k < n -> _upward(t, i, k, n, o) = i |> _upward(t, i + 1, k + 1, n, o);
_upward(t, i, k, n, o) = _upward_unless(_call(t, _span(i, _endless, 0, _unknown(0, t)), t), t, i, k, o);
_upward_unless(false, t, i, k, o) = [];
_is_due(k, b) -> _upward_unless(v, t, i, k, _task(b, d, c)) =
  _cover_or(_cover(c, _numbers(i, _endless), t, k), t, k, _further(t, i, k, _task(b, d, c)));
_upward_unless(v, t, i, k, o) = _further(t, i, k, o);
_further(t, i, k, o) = _upward(t, i, k, _when(_is_spent(2 * k + 1), _qlimit, 2 * k + 1), o);

% Other values are split breadth first. A _case has a partial value, its holes from the oldest on, and
% the number of its next hole. The cases wait in two lists, of which m is in reverse.
_whole(d) = [_case(_hole(0, d), [_hole(0, d)], 1)];
_search(t, _task(b, d, c)) = _try(_whole(d), [], t, _task(b, d, c), 0);
_try([], [], t, o, k) = [];
_try([], m, t, o, k) = _try(_reverse(m, []), [], t, o, k);
_try(_case(e, [], n) |> l, m, t, o, k) = _realise(e, t) |> _try(l, m, t, o, k);
_try(_case(e, q, n) |> l, m, t, o, k) =
  _judge(_call(t, _realise(e, t), t), _case(e, q, n), l, m, t, o, k);
_judge(false, a, l, m, t, o, k) = _try(l, m, t, o, k);
_judge(true, a, l, m, t, _task(true, d, c), k) = _found;
_is_due(k, b) -> _judge(v, a, l, m, t, _task(b, d, c), k) =
  _cover_or(_cover(c, d, t, k), t, k, _deepen(a, l, m, t, _task(b, d, c), k));
_judge(v, a, l, m, t, o, k) = _deepen(a, l, m, t, o, k);
_deepen(_case(e, _hole(i, _opaque) |> q, n), l, m, t, o, k) = _unfinished;
_deepen(_case(e, _hole(i, d) |> q, n), l, m, t, o, k) =
  _try(l, _split(_fillings(d, n), e, i, q, n, m), t, o, k + 1);
_reverse([], m) = m;
_reverse(c |> l, m) = _reverse(l, c |> m);
_split([], e, i, q, n, m) = m;
_split(a |> l, e, i, q, n, m) =
  _split(l, e, i, q, n, _case(_fill(e, i, a), q ++ _holes_of(a), n + #_holes_of(a)) |> m);

% A partial value is a _hole, a _known value, or _made by a function from further partial values.
_fillings(_numbers(_endless, _endless), n) =
  [_hole(n, _numbers(0, _endless)), _hole(n, _numbers(_endless, 0 - 1))];
_fillings(_numbers(_endless, j), n) = [_known(j), _hole(n, _numbers(_endless, j - 1))];
_fillings(_numbers(i, _endless), n) = [_known(i), _hole(n, _numbers(i + 1, _endless))];
i + 8 <= j -> _fillings(_numbers(i, j), n) =
  [_hole(n, _numbers(i, (i + j) div 2)), _hole(n, _numbers((i + j) div 2 + 1, j))];
_fillings(_numbers(i, j), n) = _fillings(_listed(_from_to(i, j)), n);
_fillings(_listed([]), n) = [];
_fillings(_listed(v |> l), n) = _known(v) |> _fillings(_listed(l), n);
_fillings(_choice(b, []), n) = [];
_fillings(_choice(b, _way(f, m) |> l), n) = _made(f, _holes(m, n)) |> _fillings(_choice(b, l), n);
_holes([], n) = [];
_holes(d |> m, n) = _hole(n, d) |> _holes(m, n + 1);
_holes_of(_known(v)) = [];
_holes_of(_hole(i, d)) = [_hole(i, d)];
_holes_of(_made(f, l)) = l;
_fill(_known(v), i, a) = _known(v);
_fill(_hole(j, d), i, a) = _when(i == j, a, _hole(j, d));
_fill(_made(f, l), i, a) = _made(f, _fill_each(l, i, a));
_fill_each([], i, a) = [];
_fill_each(e |> l, i, a) = _fill(e, i, a) |> _fill_each(l, i, a);
_realise(_known(v), t) = v;
_realise(_hole(n, _numbers(i, j)), t) = _span(i, j, 0, _unknown(n, t));
_realise(_hole(j, d), t) = _unknown(j, t);
_realise(_made(f, l), t) = _call(f, _realise_each(l, t));
_realise_each([], t) = [];
_realise_each(e |> l, t) = _realise(e, t) |> _realise_each(l, t);
)";

}  // namespace setjit::mcrl2
