// How a search shows that only finitely many values pass its test, so that it needs no limit.
//
// It covers them with *boxes*: partial values whose holes all have finitely many fillings. Under
// `from(x) < 40 && to(x) < 40`, the test is false once `from(x)` is anything from 40 on, and
// likewise for `to(x)`. So one box holds all 1,600 solutions, and two cases find it. The test can
// say so because an unknown number is an interval, on which the symbolic copies of the operations
// compute.
#include "mcrl2/prelude/prelude.hpp"

namespace setjit::mcrl2 {

const std::string_view prelude_of_covers = R"(
_is_false(false) = true;
_is_false(b) = false;
_rules_out(e, t) = _is_false(_call(t, _realise(e, t), t));

% Gives the _boxes, or _unfinished after k cases. The cases are taken depth first, so a value that
% grows without end is soon given up, at 128 parts.
_cover(true, d, t, k) = _narrow(_whole(d), [], t, k);
_cover(false, d, t, k) = _unfinished;
_narrow([], a, t, k) = _boxes(_reverse(a, []));
_narrow(_case(e, q, n) |> l, a, t, k) =
  _when(_rules_out(e, t), _narrow(l, a, t, k),
        _narrow_case(_then(_of_kind(_ray, q), _of_kind(_growing, q)), _case(e, q, n), l, a, t, k));
_narrow_case([], c, l, a, t, k) = _narrow(l, c |> a, t, k);
0 < k && n < 128 -> _narrow_case(h, _case(e, q, n), l, a, t, k) =
  _narrow_to(_cut(_of_kind(_ray, q), _case(e, q, n), t), l, a, t, k);
_narrow_case(h, c, l, a, t, k) = _unfinished;
_narrow_to(_unfinished, l, a, t, k) = _unfinished;
_narrow_to(m, l, a, t, k) = _narrow(_then(m, l), a, t, k - 1);

% A _ray of numbers has one end, and a _stretch two. Other shapes are _growing or have _few values.
_kind(_numbers(_endless, _endless)) = _growing;
_kind(_numbers(_endless, j)) = _ray;
_kind(_numbers(i, _endless)) = _ray;
_kind(_numbers(i, j)) = _stretch;
_kind(_listed(l)) = _few;
_kind(_choice(b, l)) = _when(b, _few, _growing);
_kind(_opaque) = _growing;
_of_kind(o, []) = [];
_of_kind(o, _hole(i, d) |> q) =
  _when(_surely(_identical(o, _kind(d))), _hole(i, d) |> _of_kind(o, q), _of_kind(o, q));

% Cuts off the first ray that the test rules out from some point on. If there is none, it splits a
% hole: a finite one only where nothing else is left, as each of its values then costs a case.
_cut(h |> l, _case(e, q, n), t) =
  _when(_ends_at(exp(2, 100), h, e, t),
        _refill([_short_of(h, _gallop(1, h, e, t))], h, _case(e, q, n)), _cut(l, _case(e, q, n), t));
_cut([], _case(e, q, n), t) = _split_first(
  _then(_of_kind(_growing, q), _then(_of_kind(_few, q), _of_kind(_stretch, q))), _case(e, q, n));
_split_first([], c) = _unfinished;
_split_first(_hole(i, _opaque) |> l, c) = _unfinished;
_split_first(_hole(i, d) |> l, _case(e, q, n)) = _refill(_fillings(d, n), _hole(i, d), _case(e, q, n));
_refill([], h, c) = [];
_refill(a |> l, _hole(i, d), _case(e, q, n)) =
  _case(_fill(e, i, a), _then(_holes_of(a), _other_holes(i, q)), n + #_holes_of(a))
  |> _refill(l, _hole(i, d), _case(e, q, n));
_other_holes(i, _hole(j, d) |> q) = _when(i == j, q, _hole(j, d) |> _other_holes(i, q));

% Whether the test rules out all of a ray but its first w numbers, and the least such w.
_ends_at(w, _hole(n, _numbers(_endless, j)), e, t) =
  _rules_out(_fill(e, n, _hole(n, _numbers(_endless, j - w))), t);
_ends_at(w, _hole(n, _numbers(i, _endless)), e, t) =
  _rules_out(_fill(e, n, _hole(n, _numbers(i + w, _endless))), t);
_gallop(w, h, e, t) = _when(_ends_at(w, h, e, t), _bisect(w div 2, w, h, e, t), _gallop(2 * w, h, e, t));
_bisect(v, w, h, e, t) =
  _when(v + 1 == w, w, _when(_ends_at((v + w) div 2, h, e, t), _bisect(v, (v + w) div 2, h, e, t),
                                                               _bisect((v + w) div 2, w, h, e, t)));
_short_of(_hole(n, _numbers(_endless, j)), w) = _hole(n, _numbers(j - w + 1, j));
_short_of(_hole(n, _numbers(i, _endless)), w) = _hole(n, _numbers(i, i + w - 1));

% The values in some boxes, but for the parts that the test rules out together.
_sift([], t) = [];
_sift(_case(e, [], n) |> l, t) = _realise(e, t) |> _sift(l, t);
_sift(_case(e, q, n) |> l, t) =
  _sift(_when(_rules_out(e, t), l, _then(_split_first(q, _case(e, q, n)), l)), t);

% Arithmetic in a test. _span(i, j, k, u) is k plus the unknown number that is named u, and lies between
% the ends i and j. Arithmetic on _endless is stuck, and so is _endless again, or decides nothing.
_low(_span(i, j, k, u)) = i;
_low(i) = _end(i);
_high(_span(i, j, k, u)) = j;
_high(i) = _end(i);

_is_integer(n) -> _open_sum(_span(i, j, k, u), n) = _span(_end(i + n), _end(j + n), k + n, u);
_is_integer(n) -> _open_sum(n, _span(i, j, k, u)) = _span(_end(i + n), _end(j + n), k + n, u);
_open_sum(_span(i, j, k, u), _span(a, b, c, v)) = _span(_end(i + a), _end(j + b), k + c, _sum_of(u, v));
_is_integer(n) -> _open_difference(_span(i, j, k, u), n) = _span(_end(i - n), _end(j - n), k - n, u);
_is_integer(n) -> _open_difference(n, _span(i, j, k, u)) =
  _span(_end(n - j), _end(n - i), n - k, _negative_of(u));
_open_difference(_span(i, j, k, u), _span(a, b, c, v)) =
  _span(_end(i - b), _end(j - a), k - c, _difference_of(u, v));

_open_product(_span(i, j, k, u), a) = _span_product(_span(i, j, k, u), a);
_open_product(a, _span(i, j, k, u)) = _span_product(_span(i, j, k, u), a);
0 <= _low(a) && 0 <= _low(b) -> _span_product(a, b) =
  _span(_low(a) * _low(b), _end(_high(a) * _high(b)), 0, _product_of(a, b));
_high(a) < 0 -> _span_product(a, b) = 0 - (0 - a) * b;
_high(b) < 0 -> _span_product(a, b) = 0 - a * (0 - b);
_is_integer(n) && 0 < n -> _open_quotient(_span(i, j, k, u), n) =
  _span(_end(i div n), _end(j div n), 0, _quotient_of(k, u, n));

_open_max(_span(i, j, k, u), a) = _span_max(_span(i, j, k, u), a);
_open_max(a, _span(i, j, k, u)) = _span_max(_span(i, j, k, u), a);
_span_max(a, b) = _span(_tighter(_low(a), _low(b), max(_low(a), _low(b))),
                        _end(max(_high(a), _high(b))), 0, _max_of(a, b));
_open_min(_span(i, j, k, u), a) = _span_min(_span(i, j, k, u), a);
_open_min(a, _span(i, j, k, u)) = _span_min(_span(i, j, k, u), a);
_span_min(a, b) = _span(_end(min(_low(a), _low(b))),
                        _tighter(_high(a), _high(b), min(_high(a), _high(b))), 0, _min_of(a, b));

_open_equal(_span(i, j, k, u), _span(a, b, c, u)) = k == c;
_open_equal(_span(i, j, k, u), a) = _span_equal(_span(i, j, k, u), a);
_open_equal(a, _span(i, j, k, u)) = _span_equal(_span(i, j, k, u), a);
_high(b) < _low(a) -> _span_equal(a, b) = false;
_high(a) < _low(b) -> _span_equal(a, b) = false;
_open_less(_span(i, j, k, u), _span(a, b, c, u)) = k < c;
_open_less(_span(i, j, k, u), a) = _span_less(_span(i, j, k, u), a);
_open_less(a, _span(i, j, k, u)) = _span_less(a, _span(i, j, k, u));
_high(a) < _low(b) -> _span_less(a, b) = true;
_high(b) < _low(a) + 1 -> _span_less(a, b) = false;
_open_at_most(_span(i, j, k, u), a) = !(a < _span(i, j, k, u));
_open_at_most(a, _span(i, j, k, u)) = !(_span(i, j, k, u) < a);
_open_length(_unknown(i, t)) = _span(0, _endless, 0, _length_of(i, t));

% The result of a call, which is named u, where its sort has the least value n.
_at_least(_span(_endless, j, k, v), n, u) = _span(n, j, k, v);
_at_least(_span(i, j, k, v), n, u) = _span(max(i, n), j, k, v);
_is_integer(i) -> _at_least(i, n, u) = i;
_at_least(i, n, u) = _span(n, _endless, 0, u);
)";

}  // namespace setjit::mcrl2
