"""The paper's numbers and conclusions against the model."""

from collections.abc import Iterator

import numpy as np

from mechlib import sources
from mechlib.cam import case
from mechlib.cam import equations as eq
from mechlib.claims import HALF_DIGIT, Claim, not_checkable, number, statement

_PUBLISHED = sources.published("cam")
_ONE_DIGIT = "one last digit, as the column rounds some values and cuts others off"


def claims() -> list[Claim]:
    return [*_equation_1(), *_table_1(), *_table_2(), *_conclusions()]


def _equation_1() -> Iterator[Claim]:
    angle = eq.datum(*case.DRIVE.cam_offset)
    for name, computed, unit in (("tangent", np.tan(angle), ""), ("degrees", np.degrees(angle), "deg")):
        printed = _PUBLISHED[f"gamma_0_{name}"]
        yield number(f"Eq. 1, {name}", printed, computed, tolerance=5e-5, why=HALF_DIGIT, unit=unit)


def _table_1() -> Iterator[Claim]:
    span, revolutions, a, b = eq.table_1_row(*case.LOBES, case.FEEDS)
    columns = {
        "degrees": (np.degrees(span), "deg", 0.05, HALF_DIGIT),
        "radians": (span, "rad", 1e-6, _ONE_DIGIT),
        "revolutions": (revolutions, "", 0.5, HALF_DIGIT),
        "a": (a, "mm", 0.05, HALF_DIGIT),
        "b": (b, "mm/rad", 1e-4, _ONE_DIGIT),
    }
    for name, (values, unit, tolerance, why) in columns.items():
        for row, pair in enumerate(zip(_PUBLISHED["table_1"][name], values, strict=True), 1):
            yield number(f"Table 1, row {row}, {name}", *pair, tolerance=tolerance, why=why, unit=unit)


def _table_2() -> Iterator[Claim]:
    table = _PUBLISHED["table_2"]
    nominal = case.R_END - case.R_START
    yield number("Table 2, nominal", table["nominal"], nominal, tolerance=0.05, why=HALF_DIGIT, unit="mm")
    for row, (printed, stroke) in enumerate(
        zip(table["stroke"], case.DRIVE.stroke(*case.LOBES), strict=True), 1
    ):
        yield number(
            f"Table 2, row {row}, stroke",
            printed,
            stroke,
            tolerance=5e-4,
            why=HALF_DIGIT,
            unit="mm",
            inferred=True,
            note=f"Residual {stroke - printed:+.3f} mm, unexplained; the lever's sizes are inferred.",
        )
    errors = np.array(table["stroke"]) - table["nominal"]
    columns = {"error": (errors, "mm", 5e-4), "percent": (100 * errors / table["nominal"], "%", 5e-3)}
    for name, (values, unit, tolerance) in columns.items():
        for row, pair in enumerate(zip(table[name], values, strict=True), 1):
            yield number(
                f"Table 2, row {row}, {name}",
                *pair,
                tolerance=tolerance,
                why=HALF_DIGIT,
                unit=unit,
                intended=_PUBLISHED["intended"][name].get(str(row)),
                note="Checks the table's arithmetic on its own stroke, not the model.",
            )


def _conclusions() -> Iterator[Claim]:
    said = _PUBLISHED["statements"]

    def tested(item: str, key: str, computed: str, holds: object, why: str, note: str = "") -> Claim:
        return statement(item, said[key], computed, holds=bool(holds), why=why, inferred=True, note=note)

    parts = case.DRIVE.stroke_errors(*case.LOBES)
    sector = parts.contact_offset + parts.lever_swing
    error = sector + parts.stop
    five = "the five lobes of Table 1"
    span = f"{error[0]:+.3f} to {error[-1]:+.3f} mm"
    yield tested("Text, stroke error", "inexact", span, np.all(np.abs(error) > 5e-4), five)
    yield tested("Text, error against feed", "feed", span, np.all(np.diff(error) > 0), five)
    against = f"stop {span}; sector {sector[0]:+.3f} to {sector[-1]:+.3f} mm"
    yield tested("Conclusion, stop", "stop", against, np.all(np.abs(error) < np.abs(sector)), five)

    starts, parts = case.short_lobe_errors()
    offset, error = np.abs(parts.contact_offset), np.sum(parts[1:], axis=0)
    moved = f"the short lobe, begun at {starts[0]:g} to {starts[-1]:g} mm"
    falling = f"{offset[0]:.3f} to {offset[-1]:.3f} mm"
    yield tested("Text, contact offset", "contact", falling, np.all(np.diff(offset) < 0), moved)
    ends = f"{error[0]:+.3f} to {error[-1]:+.3f} mm"
    yield tested("Conclusion, large radius", "outer", ends, abs(error[-1]) < abs(error[0]), moved)
    best = np.argmin(np.abs(error))
    yield tested(
        "Conclusion, large radius, read strictly",
        "outermost",
        f"least when begun at {starts[best]:.1f} mm",
        best == len(starts) - 1,
        moved,
        "The error changes sign on the way out, so the best radius need not be the last.",
    )
    yield not_checkable("Introduction, tolerance grades", said["grades"], missing="measurements of machines")
