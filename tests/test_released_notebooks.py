"""Readers have copied and edited the releases' notebooks. Their code cells must still run."""

from pathlib import Path

import pytest

from tests.forks import run_cells, without_stills

RELEASED = sorted(Path(__file__).with_name("released_notebooks").glob("*/*.txt"))


def test_all_six_of_each_release_are_kept():
    assert [path.parent.name for path in RELEASED] == ["5b42531"] * 6 + ["804bf49"] * 6


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_notebook_still_runs(path):
    cells = []
    for cell in path.read_text(encoding="utf-8").split("# %%\n")[1:]:
        cells += without_stills(cell) if cell.endswith("explorers.workbench()\n") else [cell]
    outputs = run_cells(cells)
    assert any(output.displays for output in outputs)
    complaints = [output.complaints for output in outputs if output.complaints]
    if "dwell" in path.stem and path.parent.name == "804bf49":
        # Its example keeps the released dimensions, and is now warned of their transmission angle.
        complaints = [text for text in complaints if "DesignWarning" not in text]
    assert complaints == []
