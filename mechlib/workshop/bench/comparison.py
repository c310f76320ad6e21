"""Two designs side by side."""

from typing import NamedTuple

import pandas as pd

from mechlib.ui import Results, Table
from mechlib.workshop.bench.verdict import headline
from mechlib.workshop.design import BaseDesign
from mechlib.workshop.results import key_figures_of

_ORDER = ("verdict", "input", "failed check", "key figure", "check")


class Studied(NamedTuple):
    design: BaseDesign
    results: Results


def side_by_side(kept: Studied, present: Studied) -> Table:
    """The verdicts, the inputs that differ, the key figures and the checks, with any that fails first.

    A dash marks what only the other design has.
    """
    differing = [
        entry
        for entry in kept.design.entries()
        if getattr(kept.design, entry.name) != getattr(present.design, entry.name)
    ]

    def column(design: BaseDesign, results: Results) -> dict[tuple[str, str], str]:
        _, verdict = headline(results)
        cells = {("verdict", ""): verdict}
        cells |= {("key figure", figure.name): str(figure) for figure in key_figures_of(results)}
        cells |= {("input", entry.heading): entry.text(getattr(design, entry.name)) for entry in differing}
        return cells | {("check", check.name): f"{check.mark} {check.finding()}" for check in results.checks}

    left, right = column(*kept), column(*present)
    failed = {check.name for check in (*kept.results.checks, *present.results.checks) if check.failed}

    def place(line: tuple[str, str]) -> int:
        kind, what = line
        return _ORDER.index("failed check" if kind == "check" and what in failed else kind)

    lines = sorted({**left, **right}, key=place)
    rows = [(*line, left.get(line), right.get(line)) for line in lines]
    return Table(
        "The kept design beside this one", pd.DataFrame(rows, columns=["kind", "what", "kept", "this one"])
    )
