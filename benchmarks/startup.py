"""Importing the package; opening each notebook in JupyterLab and running it, beside the release."""

import subprocess
import sys
import time

import numpy as np

from benchmarks.pages import run_all
from benchmarks.release import NOW, NOW_PLAIN, RELEASE, lab_with_both, notebooks
from benchmarks.timing import milliseconds
from tools import browser

_ROUNDS = 3
_TREES = (NOW, NOW_PLAIN, RELEASE)


def _seconds(lab: browser.Lab, notebook: str) -> tuple[float, float]:
    """Until the page is open and its new kernel ready; and from then on for Run All."""
    start = time.perf_counter()
    page = lab.open(notebook)
    opening = time.perf_counter() - start
    browser.wait_until_quiet(page)
    start = time.perf_counter()
    run_all(page)
    running = time.perf_counter() - start
    browser.close(page)
    return opening, running


def main() -> None:
    importing = milliseconds(lambda: subprocess.run([sys.executable, "-c", "import mechlib"], check=True), 5)
    print(f"import mechlib, with Python's own start: {importing:.0f} ms")
    with lab_with_both() as lab:
        for name in notebooks():
            # They take turns, so that a slow spell of the machine hits all alike.
            rounds = [[_seconds(lab, f"{tree}/notebooks/{name}") for tree in _TREES] for _ in range(_ROUNDS)]
            openings, runs = np.median(rounds, axis=0).T
            for tree, opening, run in zip(_TREES, openings, runs, strict=True):
                times = f"opens in {opening:.1f} s, Run All {run:.1f} s ({run / runs[-1]:.2f} of {RELEASE})"
                print(f"{name}, {tree}: {times}", flush=True)
