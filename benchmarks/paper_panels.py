"""Every live figure and table of the papers, in its own notebook: from a slider's step to the new view."""

import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import Locator

from benchmarks.pages import bring_into_view, reset, step_times
from mechlib import sources
from tools import browser

_STEPS_A_SLIDER = 5


def _measure(panel: Locator) -> str:
    bring_into_view(panel)
    by_slider = []
    for slider in range(panel.locator(".noUi-handle").count()):
        by_slider.append(step_times(panel, slider, _STEPS_A_SLIDER))
        reset(panel)
    steps = [time for times in by_slider for time in times]
    if not steps:
        return "no slider changes the view"
    slowest = max(median(times) for times in by_slider if times)
    return f"{median(steps):.0f} ms; slowest slider {slowest:.0f} ms"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, browser.jupyter_lab(Path(folder)) as lab:
        for paper in sources.paper_names():
            page = lab.open(sources.read_data(paper, "paper")["notebook"])
            browser.run_all(page)
            for panel in page.locator(".mechlib-paper").all():
                result = _measure(panel)
                title = panel.evaluate(
                    "box => box.querySelector('img')?.title ?? box.querySelector('p b').textContent"
                )
                print(f"{paper}, {title[:60]}: {result}", flush=True)
            browser.close(page)
