"""The paper's three layouts, and the calibration that turns eq. 2 into a prediction of Table 1."""

from collections.abc import Callable
from functools import cache

import numpy as np

from mechlib import sources
from mechlib.checks import Array
from mechlib.parallelogram.design import Design
from mechlib.parallelogram.model import DoubleParallelogram
from mechlib.parallelogram.turn import Turn

INPUTS = sources.inputs("parallelogram")
PRINTED = sources.published("parallelogram")["table_1"]
SETTING = (INPUTS["psi"], INPUTS["theta"])
OVERHUNG, STRAIGHT, TRIANGLE = "MA-459", "4592", "4592 modernised"
LAYOUTS = {
    OVERHUNG: {"a1": INPUTS["a1"], "a2": INPUTS["a2"], "b": INPUTS["b"], "gamma": 0.0},
    STRAIGHT: {"a1": INPUTS["a"], "a2": INPUTS["a"], "b": INPUTS["b"], "gamma": 0.0},
    TRIANGLE: {"a1": INPUTS["a"], "a2": INPUTS["a"], "b": INPUTS["b"], "gamma": INPUTS["gamma"]},
}
CALIBRATION = {
    (STRAIGHT, "bars a"): "bar_compliance",
    (STRAIGHT, "joints"): "joint_compliance",
    (OVERHUNG, "bending"): "bending_compliance",
}
CELLS = [(layout, part) for layout, row in PRINTED.items() for part in row if part != "total"]
PREDICTED = [cell for cell in CELLS if cell not in CALIBRATION]

Reading = Callable[[DoubleParallelogram, float], dict[str, Array]]
"""A way to get a row of Table 1 from a linkage and an eccentricity."""


def printed_cell(layout: str, part: str) -> float:
    return float(PRINTED[layout][part])


def design(layout: str) -> Design:
    """A layout in real units, with the assumed material, sections and load."""
    shared = ("modulus", "second_moment", "joint_stiffness", "eccentricity", "force")
    return Design(
        name=layout,
        psi_0=SETTING[0],
        theta_0=SETTING[1],
        x=INPUTS["point"][0],
        y=INPUTS["point"][1],
        **LAYOUTS[layout],
        **{name: INPUTS[name] for name in shared},
        **dict.fromkeys(("bar_area", "link_area", "brace_area"), INPUTS["area"]),
    )


def _unit_turn(linkage: DoubleParallelogram, eccentricity: float) -> Turn:
    return Turn(linkage, *SETTING, eccentricity=eccentricity, force=1, point=(1, 0))


def by_equation_3(linkage: DoubleParallelogram, eccentricity: float) -> dict[str, Array]:
    """Half the swing under a moment of amplitude 1 that peaks at phi = 0; without a crank, eq. 2 itself."""
    return {name: part / 2 for name, part in _unit_turn(linkage, eccentricity).paper_swing_parts.items()}


def by_largest_terms(linkage: DoubleParallelogram, eccentricity: float) -> dict[str, Array]:
    """Each column at its own worst crank angle."""
    parts = linkage.paper_parts(*_unit_turn(linkage, eccentricity).angles)
    return {name: np.abs(part).max() for name, part in parts.items()}


def _linkage(layout: str, compliances: dict[str, float]) -> DoubleParallelogram:
    other = compliances["bar_compliance"] / INPUTS["section_ratio"]
    return DoubleParallelogram(
        **LAYOUTS[layout], **compliances, link_compliance=other, brace_compliance=other
    )


@cache
def compliances(
    eccentricity: float = INPUTS["table_eccentricity"], reading: Reading = by_equation_3
) -> dict[str, float]:
    """The three compliances, in Table 1's units. Each calibration cell is proportional to one of them."""
    found = dict.fromkeys(CALIBRATION.values(), 1.0)
    # Eq. 3's extremes move a little with the compliances, so the scaling is repeated.
    for _ in range(3 if eccentricity and reading is by_equation_3 else 1):
        rows = {name: reading(_linkage(name, found), eccentricity) for name in (OVERHUNG, STRAIGHT)}
        for (layout, part), name in CALIBRATION.items():
            found[name] *= printed_cell(layout, part) / float(rows[layout][part])
    return found


def calibrated(layout: str) -> DoubleParallelogram:
    """A layout with the compliances that Table 1 implies."""
    return _linkage(layout, compliances())


@cache
def table_1(
    eccentricity: float = INPUTS["table_eccentricity"], reading: Reading = by_equation_3
) -> dict[str, dict[str, Array]]:
    """Table 1 by eq. 2, calibrated afresh for this eccentricity and reading."""
    found = compliances(eccentricity, reading)
    return {layout: reading(_linkage(layout, found), eccentricity) for layout in LAYOUTS}


def first_principles(layout: str) -> dict[str, Array]:
    """A row of Table 1 by unit load: the rotation times a2, which is the offset of E against D."""
    parts = calibrated(layout).rotation_parts(*SETTING)
    return {name: LAYOUTS[layout]["a2"] * part for name, part in parts.items()}


@cache
def fitted_eccentricity() -> float:
    """The eccentricity at which `by_largest_terms` gives the modernised layout's printed cell for bars a."""
    from scipy.optimize import brentq

    def miss(radius: float) -> float:
        return float(table_1(radius, by_largest_terms)[TRIANGLE]["bars a"]) - printed_cell(TRIANGLE, "bars a")

    return float(brentq(miss, 0, INPUTS["b"] / 4, xtol=1e-6))
