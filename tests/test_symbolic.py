from unittest import mock

import numpy as np
import pytest
import sympy as sp

from mechlib.symbolic import Formula, in_full

x, y, u, w = sp.symbols(r"x y u \gamma_0")


def test_constants_and_matrices_broadcast():
    constant, matrix, column = Formula([x, y], (2, sp.Matrix([[x, 1], [0, y]]), sp.Matrix([x, y])))(
        [1, 2, 3], 5
    )
    assert constant.tolist() == [2, 2, 2]
    assert matrix[2].tolist() == [[3, 1], [0, 5]]
    assert column.tolist() == [[1, 5], [2, 5], [3, 5]]


def test_steps_may_come_in_any_order():
    steps = [sp.Eq(w, u**2), sp.Eq(u, x + 1)]
    assert Formula([x], w + u, steps)(2) == 12
    assert in_full(w, steps) == (x + 1) ** 2
    with pytest.raises(ValueError, match="u is neither"):
        Formula([x], w, steps[:1])(2)


def test_a_large_sweep_is_the_same_in_blocks():
    rows, columns = np.arange(301.0)[:, None], np.arange(301.0)
    assert np.array_equal(Formula([x, y], x - 2 * y)(rows, columns), rows - 2 * columns)


def test_round_off_past_one_is_forgiven_but_no_more():
    assert Formula([x], sp.acos(x))([1 + 1e-15, 1.001]) == pytest.approx([0, np.nan], nan_ok=True)


def test_it_compiles_once_on_first_use():
    with mock.patch("sympy.lambdify", wraps=sp.lambdify) as lambdify:
        formula = Formula([x], x**2)
        assert lambdify.call_count == 0
        assert (formula(2), formula(3), lambdify.call_count) == (4, 9, 1)


def test_giving_the_first_arguments_changes_neither_values_nor_shapes():
    z = sp.Symbol("z")
    steps = [sp.Eq(u, sp.sqrt(x)), sp.Eq(w, u * z + x)]
    formula = Formula([x, y, z], (3, u, sp.Matrix([sp.atan2(w, u), sp.Max(z, x) * x + 2 * u])), steps)
    first = (np.array([1.0, 2.5])[:, None], np.zeros((4, 1, 1)))
    for given, whole in zip(formula.given(*first)([1, 2, 3]), formula(*first, [1, 2, 3]), strict=True):
        assert given.shape == whole.shape
        assert given == pytest.approx(whole)
    with pytest.raises(TypeError, match="some but not all"):
        formula.given(1, 2, 3)


@pytest.mark.parametrize("value", [0.0, -4.0, 0.25])
def test_a_plain_number_gives_what_an_array_does(value):
    formula = Formula([x], (2, 1 / x, sp.sqrt(x), x ** sp.Rational(1, 3), sp.acos(x), sp.Max(x, 0)))
    assert np.array_equal(formula(value), np.ravel(formula([value])), equal_nan=True)
