"""The searches over many curves, against roots and minima that are known exactly."""

import numpy as np
import pytest

from mechlib.dwell.model.searches import minima_near, roots_between

PLACES = np.random.default_rng(0).uniform(-0.9, 0.9, 200)
ENDS = np.full(200, -1.0), np.full(200, 2.0)


@pytest.mark.parametrize(
    "shape",
    [np.sin, np.expm1, lambda x: np.expm1(12 * x), lambda x: x**3 + 1e-9 * x, np.cbrt, np.sign],
    ids=["gentle", "bent", "lopsided", "flat", "steep", "a jump"],
)
@pytest.mark.parametrize("order", [1, -1])
def test_roots_are_found_from_either_side(shape, order):
    assert roots_between(lambda x: shape(x - PLACES), *ENDS[::order]) == pytest.approx(PLACES, abs=1e-12)


def test_a_root_on_an_end_is_kept_and_a_curve_without_one_spoils_no_other():
    levels = np.array([0, 1, 0.25, 2, np.nan])
    found = roots_between(lambda x: x**2 - levels, np.zeros(5), np.ones(5))
    assert found == pytest.approx([0, 1, 0.5, np.nan, np.nan], abs=1e-12, nan_ok=True)


@pytest.mark.parametrize("shape", [np.square, np.abs])
def test_minima_are_found(shape):
    assert minima_near(lambda x: shape(x - PLACES), np.zeros(200), 1) == pytest.approx(PLACES, abs=1e-6)
