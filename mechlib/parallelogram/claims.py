"""The paper's formulas, Table 1 and conclusions against the model."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mechlib import sources
from mechlib.checks import Array
from mechlib.claims import HALF_DIGIT, Claim, calibration, not_checkable, number, statement
from mechlib.parallelogram import case, printed
from mechlib.parallelogram import equations as eq
from mechlib.parallelogram.case import OVERHUNG, SETTING, STRAIGHT, TRIANGLE

_PUBLISHED = sources.published("parallelogram")
_SAYS = _PUBLISHED["statements"]
_MODELS = {"eq. 2": "paper_offset_per_moment", "first principles": "rotation_per_moment"}


def claims() -> list[Claim]:
    conclusions = [claim for model in _MODELS for claim in _conclusions(model)]
    return [*_equations(), *_table_1(), _eccentricity(), *_joint_share(), *conclusions]


def _equations() -> Iterator[Claim]:
    phi, load = np.radians(np.arange(360)), (1.0, *case.INPUTS["point"])
    moment = eq.moment(*load, phi)
    yield statement(
        "Eq. 1",
        _SAYS["moment"],
        "the moment of a force tangent to the orbit",
        holds=bool(np.allclose(moment, printed.moment(*load, phi))),
        why="against the cross product, over a turn",
        inferred=True,
        note="The force's direction is inferred.",
    )
    peak = int(np.argmax(moment))
    yield statement(
        "Eq. 1, extremes",
        _SAYS["extremes"],
        f"at {peak} and {peak + 180} deg",
        holds=peak == 0,
        why="for the assumed point of action",
        note="They lie at ϑ and ϑ + π, so the statement needs y = 0.",
    )
    forces = [case.calibrated(layout).tensions(*SETTING) for layout in case.LAYOUTS]
    signs = {"O1A": 1, "CD": 1, "AB": 1, "O2B": -1, "B1E": -1}
    agree = [np.sign(force[name]) == sign for force in forces for name, sign in signs.items()]
    yield statement(
        "Signs of the link forces",
        _SAYS["signs"],
        f"{sum(agree)} of {len(agree)} signs agree",
        holds=all(agree),
        why="equilibrium of the three layouts",
        inferred=True,
        note="The available text has O1B for O2B.",
    )
    ratios = [
        sum(case.table_1()[name].values()) / sum(case.first_principles(name).values())
        for name in case.LAYOUTS
    ]
    yield statement(
        "Eq. 2",
        _SAYS["general"],
        ", ".join(f"{ratio:.2f}" for ratio in ratios) + " times the offset by unit load",
        holds=bool(np.allclose(np.array(ratios), 1, atol=0.01)),
        why="within 1 % for the three layouts, with the same compliances",
        note="It counts the joints twice, omits the lever ratio, and differs for bending and the triangle.",
    )
    for label, mended in printed.SPECIAL_CASES.items():
        derived = printed.special_case(label)
        follows = printed.same(derived, mended)
        yield statement(
            f"Eq. {label}",
            _SAYS["special"],
            "identical once mended" if follows else "not identical",
            holds=printed.same(derived, printed.unbracketed_5) if label == "5" else follows,
            holds_mended=follows,
            why="symbolic substitution into the restored eq. 2",
            inferred=True,
            note="A bracket is missing in the available text."
            if label == "5"
            else "It guided the restoration.",
        )
    yield not_checkable(
        "Eq. 3, in real units", "not given", missing="sections, joint stiffness, force and crank"
    )


def _half_digit(layout: str, part: str) -> float:
    return 0.5 * 10 ** -len(case.PRINTED[layout][part].partition(".")[2])


def _table_1() -> Iterator[Claim]:
    for layout, part in case.CELLS:
        item, published = f"Table 1, {layout}, {part}", case.printed_cell(layout, part)
        computed = float(case.table_1()[layout][part])
        if (layout, part) in case.CALIBRATION:
            yield calibration(
                item, published, computed, fixes=case.CALIBRATION[layout, part].replace("_", " ")
            )
            continue
        source = (STRAIGHT, "joints" if part == "joints" else "bars a")
        inherited = computed * _half_digit(*source) / case.printed_cell(*source)
        yield number(
            item,
            published,
            round(computed, 9) + 0.0,
            tolerance=_half_digit(layout, part) + inherited,
            why="rounding of this cell and of its calibration cell",
            inferred=True,
            note=f"Predicted; off by {100 * (computed / published - 1):+.1f} %.",
        )
    for layout in case.LAYOUTS:
        yield number(
            f"Table 1, {layout}, total",
            case.printed_cell(layout, "total"),
            sum(case.printed_cell(*cell) for cell in case.CELLS if cell[0] == layout),
            tolerance=_half_digit(layout, "total"),
            why=HALF_DIGIT,
            note=f"The sum of the printed cells. Eq. 2 gives {sum(case.table_1()[layout].values()):.2f}.",
        )


def _eccentricity() -> Claim:
    def worst_miss(table: dict[str, dict[str, Array]]) -> float:
        return max(
            abs(float(table[name][part]) / case.printed_cell(name, part) - 1) for name, part in case.PREDICTED
        )

    readings = (case.by_equation_3, case.by_largest_terms)
    least = min(
        worst_miss(case.table_1(radius, reading)) for radius in range(0, 21, 4) for reading in readings
    )
    return statement(
        "Table 1, with a crank",
        _SAYS["turn"],
        f"at best, one cell is off by {100 * least:.0f} %",
        holds=least < 0.05,
        why="every cell within 5 %, for 0 to 20 mm in steps of 4 and two readings of the extremes",
        inferred=True,
        note=f"{case.fitted_eccentricity():.1f} mm gives the 0.40 cell but spoils the rest of its row.",
    )


def _joint_share() -> Iterator[Claim]:
    shares = [
        100 * case.printed_cell(name, "joints") / case.printed_cell(name, "total") for name in case.LAYOUTS
    ]
    for end, published, pick in zip(
        ("least", "greatest"), _PUBLISHED["joint_share"], (min, max), strict=True
    ):
        item, why = f"Conclusion 1, {end} joint share", HALF_DIGIT
        yield number(
            item, published, pick(shares), tolerance=0.5, why=why, unit="%", note="From printed cells."
        )


def _conclusions(model: str) -> Iterator[Claim]:
    def error(layout: str, **changes: Any) -> Array:
        """The error after the changes, relative to the layout's own."""
        linkage = case.calibrated(layout)
        changed, own = (
            getattr(one, _MODELS[model])(*SETTING) for one in (replace(linkage, **changes), linkage)
        )
        return changed / own

    def claim(label: str, says: str, computed: str, holds: Any, why: str) -> Claim:
        item = f"Conclusion {label}, by {model}"
        return statement(item, _SAYS[says], computed, holds=bool(holds), why=why, inferred=True)

    rows = [
        case.table_1()[name] if model == "eq. 2" else case.first_principles(name) for name in case.LAYOUTS
    ]
    largest = [max(row, key=lambda part: float(row[part])) for row in rows]
    shares = ", ".join(f"{100 * row['joints'] / sum(row.values()):.0f}" for row in rows)
    text = f"joints {shares} %; largest: {', '.join(largest)}"
    yield claim("1", "joints", text, set(largest) == {"joints"}, "the largest part in all three layouts")

    a1, a2, b = (case.INPUTS[name] for name in ("a1", "a2", "b"))
    sweep = error(OVERHUNG, a1=np.linspace(a1, a2, 61))
    text = f"without the overhang, {sweep[-1]:.2f} of the error"
    yield claim(
        "2", "bending", text, np.all(np.diff(sweep) < 0), "falls throughout as the MA-459's a1 grows to a2"
    )

    extra = np.arange(251.0)
    for layout, sizes in case.LAYOUTS.items():
        sweep = error(layout, a1=sizes["a1"] + extra, a2=sizes["a2"] + extra)
        text = f"least at +{extra[np.argmin(sweep)]:.0f} mm: {sweep.min():.2f} of the error"
        why = "falls throughout as a1 and a2 both grow by up to 250 mm"
        yield claim(f"3, {layout}", "longer", text, np.all(np.diff(sweep) < 0), why)

    sweeps = np.array([error(layout, b=np.linspace(b / 2, b, 31)) for layout in case.LAYOUTS])
    text = "half the length leaves " + ", ".join(f"{sweep[0]:.2f}" for sweep in sweeps)
    yield claim(
        "4", "shorter", text, np.all(np.diff(sweeps) > 0), "b from 30 to 60 mm, three layouts, no crank"
    )

    ratio = error(TRIANGLE, gamma=0.0)
    yield claim(
        "5", "triangle", f"{ratio:.2f} times less", ratio >= 2, "at least halved from γ = 0 to 45 deg"
    )
