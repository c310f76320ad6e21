"""The dearest step of all, beside the release: one that changes the axes of the dwell's Fig. 2."""

from statistics import median

import numpy as np

from benchmarks.pages import bring_into_view, jump_times, run_all
from benchmarks.release import NOW, RELEASE, lab_with_both
from mechlib import sources
from mechlib.dwell import figures
from mechlib.dwell.case import PAPER
from tools import browser

_ROUNDS = 5
_Z3_SLIDER = 1


def _ratios_with_new_axes() -> list[float]:
    """Values of Z3 / Z1 at each of which the figure has limits that it had not before."""
    firsts: dict[object, float] = {}
    for ratio in np.arange(1, 8.1, 0.25).tolist():
        axes = figures.figure_2(case=PAPER.replace(gear_ratios=(1, ratio))).figure().axes
        firsts.setdefault(axes[0].get_xlim(), ratio)
    return list(firsts.values())[1:]


def _times(lab: browser.Lab, tree: str, ratios: list[float]) -> list[float]:
    """In a new kernel, since an old one remembers both the mechanisms and the axes."""
    page = lab.open(f"{tree}/notebooks/{sources.read_data('dwell', 'paper')['notebook']}")
    run_all(page)
    browser.wait_until_quiet(page)
    panel = page.locator(".mechlib-paper", has=page.get_by_title(figures.figure_2().alt))
    bring_into_view(panel)
    times = jump_times(panel, _Z3_SLIDER, ratios)
    browser.close(page)
    return times


def main() -> None:
    ratios, trees = _ratios_with_new_axes(), (NOW, RELEASE)
    with lab_with_both() as lab:
        rounds = np.array([[_times(lab, tree, ratios) for tree in trees] for _ in range(_ROUNDS)])
    for tree, by_ratio in zip(trees, rounds.transpose(1, 2, 0), strict=True):
        for ratio, times in zip(ratios, by_ratio, strict=True):
            print(
                f"{tree}, Z3 / Z1 to {ratio:g}: {median(times):.0f} ms ({min(times):.0f} to {max(times):.0f})"
            )
