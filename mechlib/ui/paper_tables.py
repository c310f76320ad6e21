"""The tables that every paper has: its inputs and its ledger."""

import pandas as pd

from mechlib import sources
from mechlib.claims import VERDICTS
from mechlib.ui.rounding import significant
from mechlib.ui.tables import Table


def inputs_table(paper: str) -> Table:
    """The inputs of the paper's case, each marked published, inferred or assumed."""
    rows = [
        (name, f"{_listed(entry['value'])} {entry['unit']}".strip(), entry["status"], entry["note"])
        for name, entry in sources.read_data(paper, "inputs").items()
    ]
    return Table("Inputs", pd.DataFrame(rows, columns=["input", "value", "status", "source"]))


def _listed(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(f"({_listed(one)})" if isinstance(one, list) else _listed(one) for one in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _with_unit(value: object, unit: str, digits: int) -> str | None:
    if pd.isna(value):
        return None
    return f"{significant(value, digits)} {unit}".strip() if isinstance(value, float | int) else str(value)


def ledger_table(ledger: pd.DataFrame) -> Table:
    """Rows of `mechlib.ledger()`, laid out for reading."""
    rows = [
        {
            "paper": claim.paper,
            "item": claim.item,
            "published": _with_unit(claim.published, claim.unit, 8),
            "computed": _with_unit(claim.computed, claim.unit, _digits(claim.computed, claim.tolerance)),
            "verdict": claim.verdict,
            "test and note": _test_and_note(claim.tolerance, claim.why, claim.note),
        }
        for claim in ledger.itertuples()
    ]
    frame = pd.DataFrame(rows)
    counts = ledger.verdict.value_counts()
    title = "Ledger: " + ", ".join(
        f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts
    )
    return Table(title, frame.drop(columns="paper") if ledger.paper.nunique() == 1 else frame)


def _test_and_note(tolerance: float, why: str, note: str) -> str:
    test = f"Test: {why}" if pd.isna(tolerance) else f"Tolerance ±{tolerance:.3g}: {why}"
    return ". ".join(filter(None, [why and test.rstrip("."), note]))


def _digits(computed: object, tolerance: float) -> int:
    """Five digits, or as many as it takes to see the comparison."""
    if not isinstance(computed, float) or pd.isna(computed) or not tolerance > 0:
        return 5
    return min(max(5, len(f"{abs(computed) / tolerance:.0f}")), 8)


def verdict_counts(ledger: pd.DataFrame) -> Table:
    """How many rows of `mechlib.ledger()` have each verdict, by paper."""
    rows = [
        {"paper": paper, **{verdict: int((claims.verdict == verdict).sum()) for verdict in VERDICTS}}
        for paper, claims in ledger.groupby("paper", sort=False)
    ]
    return Table("Verdicts", pd.DataFrame(rows))
