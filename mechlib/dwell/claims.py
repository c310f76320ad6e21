"""The thesis' numbers and trends against the model."""

from collections.abc import Iterator

import numpy as np

from mechlib import sources
from mechlib.claims import HALF_DIGIT, Claim, not_checkable, number, statement
from mechlib.dwell import case
from mechlib.dwell import equations as eq
from mechlib.dwell.designer import STRUCTURES, stretched_dwells

_SAID = sources.published("dwell")


def claims() -> list[Claim]:
    return [*_numbers(), *_trends(), *_rig()]


def _numbers() -> Iterator[Claim]:
    z, dwell = case.Z, np.degrees(case.alone().dwell().stop_to_return)
    note = "The dwell is read as stop to return."
    yield number(
        "Fig. 6, dwell",
        _SAID["dwell_at_half_degree"],
        dwell,
        tolerance=0.5,
        why=HALF_DIGIT,
        unit="deg",
        inferred=True,
        note=note,
    )
    for name, teeth in (("equal", (z, z, z)), ("unequal", (2 * z, z, 10 * z))):
        angle, intended = np.degrees(eq.one_plane_angle(*teeth)), _SAID.get(f"intended_mu_min_{name}")
        printed = _SAID[f"mu_min_{name}"]
        yield number(
            f"Eq. 20, {name} wheels",
            printed,
            angle,
            tolerance=0.05,
            why=HALF_DIGIT,
            unit="deg",
            inferred=True,
            intended=intended,
            note=f"Teeth {'/'.join(map(str, teeth))}." + (f" It should read {intended}." if intended else ""),
        )
    yield not_checkable(
        "Eq. 21", "the crank's length", missing="the root's extent, and the strength calculation"
    )
    yield not_checkable("Figs. 2, 4, 5, values", "curves", missing="the original figures")
    yield not_checkable(
        "Conclusion 8, faster presses", _SAID["press_speed_gain"], missing="data of the presses", unit="%"
    )


def _trend(item: str, said: str, computed: str, holds: object, why: str) -> Claim:
    return statement(item, said, computed, holds=bool(holds), why=why, inferred=True)


def _trends() -> Iterator[Claim]:
    sweep = case.with_ratio(np.linspace(0.21, 0.26, 6)).dwell()
    growing = (np.diff([sweep.reverse, sweep.stop_to_return]) > 0).all()
    span = f"{np.degrees(sweep.reverse[0]):.2f} to {np.degrees(sweep.reverse[-1]):.2f} deg"
    yield _trend("Fig. 2, trend", "more dwell costs more reverse", span, growing, "a/d from 0.21 to 0.26")
    reverse, size, _ = case.tooth_study()
    for item, said, first, second in (
        ("Chapters 2 and 4, Z1/Z2", "a larger Z1/Z2 reverses less", 2, 1),
        ("Chapter 2, Z1/Z3", "a larger Z1/Z3 reverses less", 0, 3),
        ("Chapter 4, Z1/Z3", "a smaller Z1/Z3 reverses less", 3, 0),
    ):
        why = f"teeth {case.TEETH[first]} against {case.TEETH[second]}, at equal dwell"
        yield _trend(
            item,
            said,
            f"{reverse[first]:.3f} against {reverse[second]:.3f} deg",
            reverse[first] < reverse[second],
            why,
        )
    why, growth = "the tooth study", size[4] / size[0]
    yield _trend(
        "Chapter 4, least size", "equal wheels are smallest", f"{size[0]:.0f} mm", size.argmin() == 0, why
    )
    yield _trend(
        "Chapter 4, size",
        f"over {_SAID['size_growth']} times larger",
        f"{growth:.2f}",
        growth > _SAID["size_growth"],
        why,
    )
    angle = np.degrees(eq.one_plane_angle(case.Z, case.Z, case.Z * np.arange(1, 7)))
    yield _trend(
        "Eq. 20, trend",
        "a smaller Z1/Z3 raises the angle",
        f"{angle[0]:.1f} to {angle[-1]:.1f} deg",
        (np.diff(angle) > 0).all(),
        "1 to 6 stations",
    )

    window = case.solved("reverse", case.INPUTS["most_reverse"]).dwell().stop_to_return
    dwells, why = (
        np.degrees(stretched_dwells(window, case.LEAST, case.CAP)),
        "equal wheels at 1 deg of reverse",
    )
    for links, most in enumerate(_SAID["most_dwell"]):
        yield _trend(
            f"Conclusion {links + 3}",
            f"at most {most} deg with {STRUCTURES[links]}",
            f"{dwells[links]:.1f} deg",
            dwells[links] <= most,
            why,
        )
    gain, (low, high) = dwells / dwells[0], _SAID["gain_one_link"]
    yield _trend(
        "Chapter 3, one link", f"a gain of {low} to {high}", f"{gain[1]:.2f}", low <= gain[1] <= high, why
    )
    yield _trend(
        "Chapter 3, two links",
        f"a gain up to {_SAID['gain_two_links']}",
        f"{gain[2]:.2f}",
        gain[2] <= _SAID["gain_two_links"],
        why,
    )
    less = stretched_dwells(window / 2, case.LEAST, case.CAP)[1] / (window / 2)
    yield _trend(
        "Fig. 4, dwell",
        "a longer dwell gains less",
        f"{less:.2f} to {gain[1]:.2f}",
        gain[1] < less,
        "half that dwell against all",
    )
    poorer = stretched_dwells(window, case.LEAST - np.radians(5), case.CAP)[1] / window
    yield _trend(
        "Fig. 4, transmission",
        "a worse angle gains more",
        f"{gain[1]:.2f} to {poorer:.2f}",
        gain[1] < poorer,
        "5 deg less",
    )
    for item, dwell, printed in zip(
        ("Fig. 6", "Rig"),
        case.INPUTS["dwells"][1:],
        (_SAID["fig_6_links"], _SAID["rig"]["links"]),
        strict=True,
    ):
        yield number(
            f"{item}, drag links",
            printed,
            len(case.indexer(dwell).drag_links),
            tolerance=0,
            why="a count",
            inferred=True,
        )


def _rig() -> Iterator[Claim]:
    rig = _SAID["rig"]
    for item, name, unit, computed, tolerance in (
        ("dwell from the time marks", "dwell", "deg", rig["mark"] * rig["marks"], 0.5),
        ("uncertainty of that dwell", "dwell_error", "deg", rig["mark"] * rig["marks_error"], 0.05),
        ("excess over the designed dwell", "percent", "%", 100 * (rig["dwell"] / rig["designed"] - 1), 0.05),
        ("pitch of the measuring disc", "pitch", "deg", 360 / rig["teeth"], 0.05),
    ):
        note = "Arithmetic only."
        yield number(
            f"Rig, {item}", rig[name], computed, tolerance=tolerance, why=HALF_DIGIT, unit=unit, note=note
        )
    yield not_checkable(
        "Rig, measured reverse", rig["reverse"], missing="the rig's sizes and backlash", unit="deg"
    )
