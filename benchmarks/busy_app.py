"""Every page of `mechlib app` while other programs keep all cores busy: does every panel arrive?"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat

from mechlib import sources
from tools import browser

_PANELS = ".mechlib-live, .mechlib-paper, .mechlib-ledger, .mechlib-workbench"


@contextmanager
def _all_cores_busy() -> Iterator[None]:
    loops = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)]
    try:
        yield
    finally:
        for loop in loops:
            loop.kill()


def _stored_panels(path: Path) -> int:
    """Each leaves its line on how to make it live."""
    outputs = (
        output for cell in nbformat.read(path, as_version=4).cells for output in cell.get("outputs", [])
    )
    return sum(output.get("data", {}).get("text/plain", "").startswith("Not live.") for output in outputs)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, browser.mechlib_app(Path(folder)) as app, _all_cores_busy():
        for path in sources.notebook_paths():
            name, start = path.relative_to(sources.NOTEBOOKS).as_posix(), time.perf_counter()
            page = app.open(name, browser.LAPTOP)
            arrived, errors = (
                page.locator(_PANELS).count(),
                page.get_by_text("Error displaying widget").count(),
            )
            panels = f"{arrived} of {_stored_panels(path)} panels, {errors} errors"
            print(f"{name}: {panels}, {time.perf_counter() - start:.0f} s", flush=True)
            page.goto("about:blank")  # This stops its kernel.
            page.close()
