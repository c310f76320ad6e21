"""The ledger's rows can fail, and the notebook's own derivation gives its result."""

import re

import nbformat
import numpy as np
import pytest

from mechlib import sources
from mechlib.evidence.witnesses import read_witnesses
from mechlib.wear import Case, claims, explorers, figures, tables
from tools.witnesses_wear import search


@pytest.mark.parametrize(
    ("changes", "failing"),
    [
        ({"offset": 5}, "Text, tilt"),
        ({"least_resistance": 3}, "Conclusion, graded resistance"),
        ({"k_guide": 1e-11, "k_slider": 5e-10, "cycles": 1e6}, "Conclusion, accuracy life"),
    ],
)
def test_each_trend_can_fail(changes, failing):
    assert failing in [claim.item for claim in claims.trends(Case(**changes)) if not claim.agrees]


def test_the_search_finds_the_stored_witness():
    (witness,) = read_witnesses("wear")
    assert search() == witness.inputs


def test_the_reproduction_follows_its_case():
    drawn = figures.reproduction(case=Case(slider_length=600))
    assert list(drawn) == ["figure_1", "loads", "figure_2", "graded_guide", "convergence", "harmonics"]
    upper_face = drawn["figure_2"].figure().axes[0].lines[1]
    assert upper_face.get_ydata()[0] == pytest.approx(16, rel=0.002)


def test_the_figure_of_the_remedy_shows_what_its_line_and_the_ledger_say():
    live = explorers.graded_guide()
    live.set(most_resistance=4, offset=-40)
    resistance, wear = (
        np.array([line.get_ydata() for line in ax.lines[:2]]) for ax in live.snapshot().figure().axes
    )
    assert resistance[1].max() == 4 and resistance[0] == pytest.approx(resistance[1].mean())
    _, evening, life = claims.trends(Case(most_resistance=4, offset=-40))
    change = "from {:.2f} to {:.2f}".format(*wear.max(axis=1) / wear.mean(axis=1))
    assert change in evening.computed and change in live._readout
    assert life.computed.removeprefix("it lasts") in live._readout
    live.set(most_resistance=1)
    assert "accuracy 1.00 times" in live._readout


def test_figure_1_downloads_the_pressures_on_show():
    live = explorers.figure_1()
    live.set(angle=180, offset=-30)
    assert live.case.changes() == {"offset": -30}
    frame = live.data().frame
    assert frame.equals(tables.pressures(case=live.case, angle=np.pi).frame)
    # A force above the pin lifts the front, where the wedge's peak is 6 M / (b l²).
    assert frame["upper face (MPa)"].iloc[-1] == pytest.approx(6 * 120e3 * 30 / (200 * 400**2))


@pytest.mark.parametrize("exponent", [1, 2])
def test_another_exponent_in_the_notebooks_wear_law_moves_its_result(exponent):
    cells = nbformat.read(sources.NOTEBOOKS / "02_slideway_wear.ipynb", as_version=4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    last = next(index for index, source in enumerate(code) if "for angle in" in source)
    derivation = re.sub(r"(?m)^figures\.\w+\.live.*", "", "\n".join(code[: last + 1]))
    assert derivation.count("exponent = 1") == 1
    names = {}
    exec(derivation.replace("exponent = 1", f"exponent = {exponent}"), names)
    # The upper rear edge bears only the wedge's peak, which rises as a parabola over the working stroke.
    peak = 6 * 120e3 * 60 / (200 * 400**2)
    by_hand = 1e7 * 2e-10 * peak**exponent * 40 / (2 * exponent + 1)
    assert np.max(names["slider"][1]) == pytest.approx(by_hand, rel=1e-3)
