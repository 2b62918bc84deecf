// Reals, updated functions, sets and bags. Each value has one form, so equal ones are one word.
//
// An updated function is a base and a search tree of the arguments at which it differs from that
// base. The tree is a treap (Seidel and Aragon, *Randomized Search Trees*, 1996) whose priorities
// are hashes of the keys, so its shape depends on its keys alone, and its depth is logarithmic. A
// finite set is such a function over the base `_never`, and a finite bag one over `_zero`.
#include "mcrl2/prelude/prelude.hpp"

namespace setjit::mcrl2 {

const std::string_view prelude_of_values = R"(
% Unlike `if`, this leaves both branches alone where the condition is open.
_when(true, x, y) = x;
_when(false, x, y) = y;
_surely(true) = true;
_surely(b) = false;
_is_truth(true) = true;
_is_truth(false) = true;
_is_integer(_ratio(i, j)) = false;
_is_integer(i) = i mod 1 == 0;

% Reals.
_is_real(_ratio(i, j)) = true;
_is_real(i) = _is_integer(i);
_top(_ratio(i, j)) = i;
_top(i) = i;
_bottom(_ratio(i, j)) = j;
_bottom(i) = 1;
_fraction(i, 1) = i;
_fraction(i, j) = _ratio(i, j);
_reduce(i, j) = _fraction(i div _gcd(i, j), j div _gcd(i, j));
_quotient(i, j) = _when(j < 0, _reduce(-i, -j), _reduce(i, j));
_is_real(r) && _is_real(s) -> _real_equal(r, s) = false;
_is_real(r) && _is_real(s) -> _real_less(r, s) = _top(r) * _bottom(s) < _top(s) * _bottom(r);
_is_real(r) && _is_real(s) -> _real_at_most(r, s) = _top(r) * _bottom(s) <= _top(s) * _bottom(r);

% Trees: _tip, or _node(key, value, priority, size, left, right). Of two equal priorities, that of
% the lesser key counts as the higher. A node is made only over finished trees, so a tree whose root
% is a constructor is whole.
_is_tree(_tip) = true;
_is_tree(_node(x, v, h, n, t, u)) = true;
_size(_tip) = 0;
_size(_node(x, v, h, n, t, u)) = n;
0 < _size(t) + _size(u) + 1 -> _make(x, v, h, t, u) = _node(x, v, h, _size(t) + _size(u) + 1, t, u);

_find(_tip, x) = _tip;
_find(_node(y, v, h, n, t, u), x) =
  _when(_same(x, y), _node(y, v, h, n, t, u), _find(_when(_before(x, y), t, u), x));

_put(_tip, x, v, h) = _node(x, v, h, 1, _tip, _tip);
_put(_node(y, w, i, n, t, u), x, v, h) =
  _when(_same(x, y), _node(y, v, i, n, t, u),
        _when(_before(x, y), _over_left(_put(t, x, v, h), y, w, i, u),
                             _over_right(_put(u, x, v, h), y, w, i, t)));
_over_left(_node(x, v, h, n, a, b), y, w, i, u) =
  _when(i <= h, _make(x, v, h, a, _make(y, w, i, b, u)), _make(y, w, i, _node(x, v, h, n, a, b), u));
_over_right(_node(x, v, h, n, a, b), y, w, i, t) =
  _when(i < h, _make(x, v, h, _make(y, w, i, t, a), b), _make(y, w, i, t, _node(x, v, h, n, a, b)));

_drop(_tip, x) = _tip;
_drop(_node(y, w, i, n, t, u), x) =
  _when(_same(x, y), _glue(t, u),
        _when(_before(x, y), _make(y, w, i, _drop(t, x), u), _make(y, w, i, t, _drop(u, x))));
_glue(_tip, u) = u;
_glue(t, _tip) = t;
_glue(_node(x, v, h, n, a, b), _node(y, w, i, k, c, d)) =
  _when(i <= h, _make(x, v, h, a, _glue(b, _node(y, w, i, k, c, d))),
                _make(y, w, i, _glue(_node(x, v, h, n, a, b), c), d));

% The first argument says that the value is the base's own.
_store(true, t, x, v, h) = _drop(t, x);
_store(false, t, x, v, h) = _put(t, x, v, h);

_first(_node(x, v, h, n, _tip, u)) = x;
_first(_node(x, v, h, n, t, u)) = _first(t);
_keys(_tip, l) = l;
_keys(_node(x, v, h, n, t, u), l) = _keys(t, x |> _keys(u, l));
_total(_tip) = 0;
_total(_node(x, v, h, n, t, u)) = _total(t) + v + _total(u);
_all_to(w, _tip) = _tip;
_all_to(w, _node(x, v, h, n, t, u)) = _node(x, w, h, n, _all_to(w, t), _all_to(w, u));

% A key's priority. The model's constructors add their rules before these.
_hash(_ratio(i, j)) = _mix(i, _mix(j, 0));
_hash(x |> l) = _mix(_hash(x), _hash(l));
_hash(_collection(f)) = _hash(f);
_hash(_updated(p, t)) = _digest(t);
_hash(x) = _mix(x, 0);
_digest(_tip) = 0;
_digest(_node(x, v, h, n, t, u)) = _mix(_mix(_hash(v), h), _mix(_digest(t), _digest(u)));

% Functions. The equations of _apply are for those that have no body to call.
_base(_updated(p, t)) = p;
_base(f) = f;
_tree(_updated(p, t)) = t;
_tree(f) = _tip;
_with(p, _tip) = p;
_with(p, t) = _updated(p, t);

_apply(_updated(p, t), x) = _value(_find(t, x), p, t, x);
_apply(_never, x) = false;
_apply(_always, x) = true;
_apply(_zero, x) = 0;
_apply(_changed(f, y, v), x) = if(_same(x, y), v, f(x));
_value(_node(y, v, h, n, a, b), p, t, x) = v;
_value(_tip, p, t, x) = p(x);
_value(a, p, t, x) = _cases(t, x, p(x));
_cases(_tip, x, w) = w;
_cases(_node(y, v, h, n, t, u), x, w) = _cases(t, x, if(_same(x, y), v, _cases(u, x, w)));

% Sets and bags.
_is_collection(_collection(f)) = true;
_is_tree(t) -> _collect(p, t) = _collection(_with(p, t));
_under(f) = _collection(_base(f));
_is_finite(f) = _is_empty(_base(f));
_is_empty(_never) = true;
_is_empty(_zero) = true;
_is_empty(p) = false;

% A comprehension over few values is worked out, so that it has the form of any other finite set.
_comprehension(f, p) = _sure_collection(_collect(p, _tabulate(f, p, _expand(_shape))));
_comprehension(f, p) = _collection(f);
_tabulate(f, p, []) = _tip;
_tabulate(f, p, x |> l) = _store(_identical(f(x), p(x)), _tabulate(f, p, l), x, f(x), _hash(x));

_operate(_or, v, w) = v || w;
_operate(_and, v, w) = v && w;
_operate(_except, v, w) = v && !w;
_operate(_plus, i, j) = i + j;
_operate(_least, i, j) = min(i, j);
_operate(_monus, i, j) = max(0, i - j);

% What the base of an operand does to an operation: it is _neutral, or it _absorbs into a base.
_on_right(_or, _never) = _neutral;
_on_right(_or, _always) = _absorbs(_always);
_on_right(_and, _never) = _absorbs(_never);
_on_right(_and, _always) = _neutral;
_on_right(_except, _never) = _neutral;
_on_right(_except, _always) = _absorbs(_never);
_on_right(_plus, _zero) = _neutral;
_on_right(_least, _zero) = _absorbs(_zero);
_on_right(_monus, _zero) = _neutral;
_on_right(o, p) = _other;
_on_left(_except, p) = _when(_is_empty(p), _absorbs(p), _other);
_on_left(_monus, p) = _when(_is_empty(p), _absorbs(p), _other);
_on_left(o, p) = _on_right(o, p);

% Combines two functions point by point; q is the combination of their bases. Where one base is
% neutral or absorbs, only that operand's keys are visited, so the smaller such operand is taken.
_merge(o, f, g, q) =
  _merge_by(_on_left(o, _base(f)), _on_right(o, _base(g)), o, f, g, q);
_merge_by(_other, _other, o, f, g, q) =
  _collect(q, _patch(_tree(f), o, f, g, q, _patch(_tree(g), o, f, g, q, _tip)));
_merge_by(_other, b, o, f, g, q) = _visit(b, _tree(g), f, o, f, g);
_merge_by(a, _other, o, f, g, q) = _visit(a, _tree(f), g, o, f, g);
_merge_by(a, b, o, f, g, q) =
  _when(_size(_tree(f)) < _size(_tree(g)), _visit(a, _tree(f), g, o, f, g),
                                           _visit(b, _tree(g), f, o, f, g));
_visit(_neutral, t, e, o, f, g) = _collect(_base(e), _patch(t, o, f, g, _base(e), _tree(e)));
_visit(_absorbs(p), t, e, o, f, g) = _collect(p, _patch(t, o, f, g, p, _tip));
_patch(_tip, o, f, g, p, a) = a;
_patch(_node(x, v, h, n, t, u), o, f, g, p, a) =
  _patch(t, o, f, g, p, _patch(u, o, f, g, p, _keep(a, x, _operate(o, f(x), g(x)), h, p)));
_keep(a, x, v, h, p) = _store(_identical(v, p(x)), a, x, v, h);

% Comparisons. The built-in has already answered where the two sides are the same term.
_on_keys(_tip, p) = true;
_on_keys(_node(x, v, h, n, t, u), p) = p(x) && _on_keys(t, p) && _on_keys(u, p);
_on_all_keys(f, g, p) = _on_keys(_tree(f), p) && _on_keys(_tree(g), p);
_same_base(f, g) = _surely(_identical(_base(f), _base(g)));
% b says that the bases need no look.
_everywhere(f, g, b, p) = _on_all_keys(f, g, p) && (b || forall z: S. p(z));

_functions_equal(f, g) =
  _sure_truth(_everywhere(f, g, _same_base(f, g), lambda z: S. _same_value(f(z), g(z))));
_collections_equal(_collection(f), _collection(g)) =
  _sure_truth(_everywhere(f, g, _same_base(f, g), lambda z: S. _same_value(f(z), g(z))));
_collections_at_most(_collection(f), _collection(g)) =
  _sure_truth(_when(_is_finite(f), _on_keys(_tree(f), lambda z: S. _at_most_value(f(z), g(z))),
                    _everywhere(f, g, _same_base(f, g), lambda z: S. _at_most_value(f(z), g(z)))));
_finite_equal(_collection(f), _collection(g)) =
  _sure_truth(_size(_tree(f)) == _size(_tree(g)) &&
              _on_keys(_tree(f), lambda z: S. _same_value(f(z), g(z))));
_finite_at_most(_collection(f), _collection(g)) =
  _sure_truth(_on_keys(_tree(f), lambda z: S. _at_most_value(f(z), g(z))));
_collections_less(a, b) = _sure_truth(_at_most(a, b) && !_same(a, b));

% The order of keys that are lists, collections or functions. Two different functions are ordered by
% their results at the greatest argument at which they differ, which agrees with inclusion.
_lists_before(x |> l, y |> m) = _when(_same(x, y), _lists_before(l, m), _before(x, y));
_lists_before(l, m) = _identical(l, []) && !_identical(m, []);
_functions_before(f, g) =
  _at_difference(lambda z: S. _before_value(f(z), g(z)), f, g, lambda z: S. _same_value(f(z), g(z)));
_collections_before(_collection(f), _collection(g)) =
  _at_difference(lambda z: S. _before_value(f(z), g(z)), f, g, lambda z: S. _same_value(f(z), g(z)));
_at_difference(q, f, g, p) = _at_greatest(q, _differences(p,
  _when(_same_base(f, g), _keys(_tree(f), _keys(_tree(g), [])), _expand(_shape))));
_differences(p, []) = [];
_differences(p, x |> l) = _when(p(x), _differences(p, l), x |> _differences(p, l));
_at_greatest(p, []) = false;
_at_greatest(p, [x]) = p(x);
_at_greatest(p, x |> y |> l) =
  _when(_before(x, y), _at_greatest(p, y |> l), _at_greatest(p, x |> l));

_all_within([]) = true;
_all_within(x |> l) = _within(x) && _all_within(l);
_keys_within(_collection(f)) = _is_finite(f) && _all_within(_keys(_tree(f), []));
)";

}  // namespace setjit::mcrl2
