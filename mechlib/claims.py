"""The claims ledger: what a paper states, what is computed now, and whether the two agree."""

from dataclasses import asdict, dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from mechlib import sources

if TYPE_CHECKING:
    import pandas as pd

REPRODUCED = "reproduced"
INFERRED = "reproduced with inferred inputs"
MISPRINT = "misprint"
DIFFERS = "differs"
NOT_CHECKABLE = "not checkable"
VERDICTS = (REPRODUCED, INFERRED, MISPRINT, DIFFERS, NOT_CHECKABLE)
# The usual reason for a tolerance.
HALF_DIGIT = "half of the last printed digit"


@dataclass(frozen=True)
class Claim:
    """One row of the ledger. Build it with the functions below, which decide the verdict."""

    item: str
    published: float | str
    computed: float | str | None
    verdict: str
    note: str = ""
    unit: str = ""
    tolerance: float | None = None
    why: str = ""
    calibration: bool = False


def _verdict(agrees: bool, inferred: bool, misprint: bool) -> str:
    if agrees:
        return INFERRED if inferred else REPRODUCED
    return MISPRINT if misprint else DIFFERS


def number(
    item: str,
    published: float,
    computed: float,
    *,
    tolerance: float,
    why: str,
    unit: str = "",
    inferred: bool = False,
    intended: float | None = None,
    note: str = "",
) -> Claim:
    """Compare a printed number; `why` is the reason for the absolute `tolerance`.

    `inferred` says that an input is inferred or assumed. `intended` is what a suspected misprint should
    read: the verdict is *misprint* only if the computed value agrees with that instead.
    """

    def agrees(value: float) -> bool:
        # The margin lets a value that lies exactly on a rounding boundary agree on every processor.
        return bool(abs(computed - value) <= tolerance * (1 + 1e-9))

    verdict = _verdict(agrees(published), inferred, intended is not None and agrees(intended))
    return Claim(item, published, float(computed), verdict, note, unit, tolerance, why)


def statement(
    item: str,
    published: str,
    computed: str,
    *,
    holds: bool,
    why: str,
    inferred: bool = False,
    holds_mended: bool = False,
    note: str = "",
) -> Claim:
    """Record a tested trend or formula; `why` says how and over what range it was tested.

    `holds_mended` is the same test on the mended text: if only that passes, the verdict is *misprint*.
    """
    return Claim(item, published, computed, _verdict(holds, inferred, holds_mended), note, why=why)


def not_checkable(item: str, published: float | str, *, missing: str, unit: str = "") -> Claim:
    return Claim(item, published, None, NOT_CHECKABLE, f"Missing: {missing}", unit)


def calibration(item: str, published: float, computed: float, *, fixes: str, unit: str = "") -> Claim:
    """A value that the model was fitted to. It agrees by construction, so it is no evidence."""
    note = f"Calibration: fixes {fixes}"
    return Claim(item, published, float(computed), NOT_CHECKABLE, note, unit, calibration=True)


def ledger(paper: str | None = None) -> "pd.DataFrame":
    """Every claim of one paper (by package name, such as "cam") or of all, computed now.

    Columns: paper, item, published, computed, unit, tolerance, why, verdict, expected, calibration, note.
    """
    import pandas as pd

    names = sources.paper_names()
    if paper is not None and paper not in names:
        raise ValueError(f"There is no paper {paper!r}; choose from {', '.join(names)}.")
    rows = []
    for name in names if paper is None else [paper]:
        pinned = sources.read_data(name, "verdicts")
        expected = {item: verdict for verdict, items in pinned.items() for item in items}
        for claim in import_module(f"mechlib.{name}.claims").claims():
            rows.append({"paper": name, **asdict(claim), "expected": expected.get(claim.item, "")})
    columns = ["paper", "item", "published", "computed", "unit", "tolerance", "why", "verdict"]
    return pd.DataFrame(rows, columns=[*columns, "expected", "calibration", "note"])
