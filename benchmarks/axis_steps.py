"""The dwell's Fig. 2 beside the release, along the whole of one slider: some of its steps change the axes."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from benchmarks.pages import bring_into_view, run_all, step_times
from benchmarks.release import NOW, RELEASE, lab_with_both
from mechlib import sources
from mechlib.dwell import figures
from mechlib.dwell.case import PAPER
from tools import browser

_ROUNDS = 5
_Z3_SLIDER = 1
# Z3 / Z1 at each stop of that slider, from its opening value to where `step_times` would turn back.
_RATIOS = np.linspace(1, 7.95, 140)


def _changes_axes() -> NDArray[np.bool_]:
    """For each step, whether the figure then has other limits."""
    plots = (figures.figure_2(case=PAPER.replace(gear_ratios=(1, ratio))) for ratio in _RATIOS)
    limits = [[ax.axis() for ax in plot.figure().axes] for plot in plots]
    return np.array([before != after for before, after in pairwise(limits)])


def _walk(lab: browser.Lab, tree: str) -> list[float]:
    """In a new kernel, since an old one remembers both the mechanisms and the axes."""
    page = lab.open(f"{tree}/notebooks/{sources.read_data('dwell', 'paper')['notebook']}")
    run_all(page)
    browser.wait_until_quiet(page)
    panel = page.locator(".mechlib-paper", has=page.get_by_title(figures.figure_2().alt))
    bring_into_view(panel)
    times = step_times(panel, _Z3_SLIDER, len(_RATIOS) - 1)
    assert float(panel.locator(".widget-readout").nth(_Z3_SLIDER).inner_text()) == _RATIOS[-1]
    browser.close(page)
    return times


def main() -> None:
    changing, trees = _changes_axes(), (NOW, RELEASE)
    with lab_with_both() as lab:
        rounds = np.array([[_walk(lab, tree) for tree in trees] for _ in range(_ROUNDS)])
    for tree, by_step in zip(trees, rounds.transpose(1, 2, 0), strict=True):
        for ratio, times in zip(_RATIOS[1:][changing], by_step[changing], strict=True):
            print(f"{tree}, new axes at {ratio:g}: {np.median(times):.0f} ms, at worst {times.max():.0f}")
        others = np.median(by_step[~changing], axis=1)
        print(f"{tree}, the other steps: {np.median(others):.0f} ms, the very first {others[0]:.0f}")
