"""Every live figure in its own notebook: from a slider's step to the new picture, beside `interact`; play."""

import re
import tempfile
from importlib import import_module
from pathlib import Path
from statistics import median

import nbformat
from playwright.sync_api import Locator

from mechlib import sources
from tools import browser

_TWIN = """
import ipywidgets, matplotlib.pyplot as plt
from mechlib.ui.style import styled

def under_interact(live):
    first = next(iter(live.controls.values()))

    @ipywidgets.interact(value=first.widget())
    def redraw(value):
        with styled():
            figure = plt.figure(figsize=live.scene.size, layout="constrained")
            figure.suptitle(live.title)
            values = live.values | {{first.name: first.to_library(value)}}
            live.scene.draw(live.scene.layout(figure), **values)
            plt.show()

made = explorers.{name}()
under_interact(getattr(made, "live", made))
"""
_STEPS = """async (box, [slider, steps]) => {
    const handle = box.querySelectorAll('.noUi-handle')[slider], times = [];
    const value = name => Number(handle.getAttribute('aria-value' + name));
    const key = value('now') < (value('min') + value('max')) / 2 ? 'ArrowRight' : 'ArrowLeft';
    for (let step = 0; step < steps; step++) {
        const loaded = new Promise(done => {
            box.addEventListener('load', () => done(true), {capture: true, once: true});
            setTimeout(done, 1500);
        });
        const start = performance.now();
        handle.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
        if (await loaded) times.push(performance.now() - start);
        await new Promise(done => setTimeout(done, 150));
    }
    return times;
}"""
_PLAY = """async box => {
    const button = box.querySelector('.widget-play button'), frames = [];
    const wait = time => new Promise(done => setTimeout(done, time));
    box.addEventListener('load', () => frames.push(performance.now()), true);
    button.click();
    await wait(3000);
    button.click();
    const stop = performance.now();
    await wait(700);
    const gaps = frames.slice(1).map((time, index) => time - frames[index]);
    return [frames.filter(time => time < stop).length / 3, Math.max(...gaps), frames.at(-1) - stop];
}"""


def _live_figures(paper: str, notebook: nbformat.NotebookNode) -> list[str]:
    """The names in `explorers` of what the notebook shows live, from top to bottom."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    has_live = import_module(f"mechlib.{paper}.explorers").workbench().live is not None
    return [name for name in re.findall(r"explorers\.(\w+)\(", code) if name != "workbench" or has_live]


def _show(box: Locator) -> None:
    # Cells take their true height only once they are in view, so the first scroll falls short.
    for _ in range(2):
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        browser.wait_until_quiet(box.page)


def _measure(live: Locator, plain: Locator) -> str:
    # The two take turns, so that a slow spell of the machine hits both alike.
    times: list[list[float]] = [[], []]
    for _ in range(2):
        for own, box, steps in zip(times, (plain, live), (6, 12), strict=True):
            _show(box)
            own += box.evaluate(_STEPS, [0, steps])
    theirs, ours = map(median, times)
    slowest = ours
    for slider in range(1, live.locator(".noUi-handle").count()):
        live.get_by_role("button", name="Reset").click()
        live.page.wait_for_timeout(300)
        slowest = max(slowest, median(live.evaluate(_STEPS, [slider, 5])))
    live.get_by_role("button", name="Reset").click()
    live.page.wait_for_timeout(300)
    rate, gap, lag = live.evaluate(_PLAY)
    return (
        f"{ours:.0f} ms; interact {theirs:.0f} ms ({theirs / ours:.1f} times); "
        f"slowest slider {slowest:.0f} ms; play {rate:.1f} frames/s, longest gap {gap:.0f} ms, "
        f"last frame {max(lag, 0):.0f} ms after pause"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, browser.jupyter_lab(Path(folder)) as lab:
        for paper in sources.paper_names():
            path = Path(folder, sources.read_data(paper, "paper")["notebook"])
            notebook = nbformat.read(path, as_version=4)
            names = _live_figures(paper, notebook)
            notebook.cells += [nbformat.v4.new_code_cell(_TWIN.format(name=name)) for name in names]
            nbformat.write(notebook, path)
            page = lab.open(path.name)
            browser.run_all(page)
            for index, name in enumerate(names):
                boxes = (page.locator(kind).nth(index) for kind in (".mechlib-live", ".widget-interact"))
                print(f"{paper}.{name}: {_measure(*boxes)}", flush=True)
            browser.close(page)
