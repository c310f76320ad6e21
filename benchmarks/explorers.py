"""From a slider's step to the new picture in JupyterLab, beside the same scene under `interact`; and play."""

import statistics
import tempfile
from importlib import import_module
from pathlib import Path

import nbformat

from mechlib import sources
from tools import browser

_CELLS = """
import ipywidgets, matplotlib.pyplot as plt
from mechlib.ui.style import styled
from mechlib.{paper} import explorers
live = explorers.{name}()
live
---
first = next(control for control in live.controls.values() if hasattr(control, "step"))

@ipywidgets.interact(value=first.widget())
def redraw(value):
    with styled():
        figure = plt.figure(figsize=live.scene.size, layout="constrained")
        figure.suptitle(live.title)
        live.scene.draw(live.scene.layout(figure), **{{**live.values, first.name: first.to_library(value)}})
        plt.show()
"""
_STEPS = """async (box, steps) => {
    const handle = box.querySelector('.noUi-handle'), times = [];
    const value = name => Number(handle.getAttribute('aria-value' + name));
    const key = value('now') < (value('min') + value('max')) / 2 ? 'ArrowRight' : 'ArrowLeft';
    for (let step = 0; step < steps; step++) {
        const loaded = new Promise(done => {
            box.addEventListener('load', () => done(true), {capture: true, once: true});
            setTimeout(done, 3000);
        });
        const start = performance.now();
        handle.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
        if (await loaded) times.push(performance.now() - start);
        await new Promise(done => setTimeout(done, 60));
    }
    return times;
}"""
_PLAY = """async box => {
    const button = box.querySelector('.widget-play button'), frames = [];
    if (!button) return 'no play';
    const wait = time => new Promise(done => setTimeout(done, time));
    box.addEventListener('load', () => frames.push(performance.now()), true);
    button.click();
    await wait(2000);
    button.click();
    const stop = performance.now();
    await wait(500);
    const lag = Math.max(0, frames.at(-1) - stop).toFixed(0);
    return `play ${frames.filter(time => time < stop).length / 2} frames/s, last frame ${lag} ms after pause`;
}"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, browser.jupyter_lab(Path(folder)) as lab:
        for paper in sources.paper_names():
            names = [
                name for name in import_module(f"mechlib.{paper}.explorers").__all__ if name != "workbench"
            ]
            cells = [cell for name in names for cell in _CELLS.format(paper=paper, name=name).split("---")]
            notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, Path(folder, f"{paper}.ipynb"))
            page = lab.open(f"{paper}.ipynb")
            browser.run_all(page)
            for index, name in enumerate(names):
                live, plain = (
                    page.locator(kind).nth(index) for kind in (".mechlib-live", ".widget-interact")
                )
                medians = []
                for box, steps in ((live, 9), (plain, 3)):
                    box.locator("img").scroll_into_view_if_needed()
                    medians.append(statistics.median(box.evaluate(_STEPS, steps)))
                live.scroll_into_view_if_needed()
                ours, theirs = medians
                speed = f"{ours:.0f} ms; interact {theirs:.0f} ms ({theirs / ours:.1f} times)"
                print(f"{paper}.{name}: {speed}; {live.evaluate(_PLAY)}", flush=True)
            browser.close(page)
