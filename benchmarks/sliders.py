"""The kernel's part of every slider's step in the papers, beside the release.

In a browser, a slider that is a tenth slower is lost in the noise. Here the two libraries each have a
process, and take each step in turn on the same core.
"""

import gc
import multiprocessing
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

_STEPS = 15
_OF_THE_WORKSHOP = ("workbench", "whole_cam")
_open: dict[str, Any] = {}


def _use_library(tree: str) -> None:
    """This is why the module imports mechlib only inside its functions."""
    sys.path.insert(0, tree)
    assert str(import_module("mechlib").__file__).startswith(tree)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def _panel_names(paper: str) -> list[str]:
    return [
        name for name in import_module(f"mechlib.{paper}.explorers").__all__ if name not in _OF_THE_WORKSHOP
    ]


def _open_panel(paper: str, name: str) -> list[str]:
    """The names of its sliders."""
    from mechlib.ui import Slider

    panel = _open["panel"] = getattr(import_module(f"mechlib.{paper}.explorers"), name)()
    gc.collect()
    gc.freeze()
    return [name for name, control in getattr(panel, "controls", {}).items() if isinstance(control, Slider)]


def _step_time(name: str, step: int) -> float | None:
    """The processor's milliseconds for that step from the opening value, or None past the slider's end."""
    panel = _open["panel"]
    slider, widget = panel.controls[name], panel.inputs[name]
    if step == 1:
        panel.reset()
    direction = 1 if slider.value < (slider.low + slider.high) / 2 else -1
    value = slider.value + direction * step * slider.step
    if not slider.low <= value <= slider.high:
        return None
    start = time.process_time()
    widget.value = value
    return 1e3 * (time.process_time() - start)


def _compare(libraries: list[ProcessPoolExecutor], slider: str) -> tuple[float, float]:
    """The release's median step, and the median of what each step now takes more."""
    pairs = []
    for step in range(1, _STEPS + 1):
        now, then = (one.submit(_step_time, slider, step).result() for one in libraries)
        if now is not None and then is not None:
            pairs.append((then, now - then))
    earlier, more = zip(*pairs, strict=True)
    return median(earlier), median(more)


def main() -> None:
    from benchmarks.release import RELEASE, ROOT, unpack_release
    from mechlib import sources

    spawn = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, spawn, _use_library, (str(ROOT),)) as now,
        ProcessPoolExecutor(1, spawn, _use_library, (folder,)) as then,
    ):
        unpack_release(Path(folder))
        for paper in sources.paper_names():
            ratios = {}
            for panel in then.submit(_panel_names, paper).result():
                ours, theirs = (one.submit(_open_panel, paper, panel).result() for one in (now, then))
                for slider in (name for name in ours if name in theirs):
                    earlier, more = _compare([now, then], slider)
                    ratios[panel, slider] = 1 + more / earlier
                    if more > 0:
                        print(f"    {panel}, {slider}: {more:.1f} ms more than {earlier:.1f}")
            print(
                f"{paper}: {len(ratios)} sliders take {median(ratios.values()):.2f} of {RELEASE}'s time, "
                f"from {min(ratios.values()):.2f} to {max(ratios.values()):.2f}",
                flush=True,
            )
