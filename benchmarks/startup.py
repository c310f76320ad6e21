"""Importing the package, and Run All in JupyterLab from a cold kernel."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import milliseconds
from mechlib.sources import NOTEBOOKS
from tools import browser


def main() -> None:
    importing = milliseconds(lambda: subprocess.run([sys.executable, "-c", "import mechlib"], check=True), 5)
    print(f"import mechlib, with Python's own start: {importing:.0f} ms")
    with tempfile.TemporaryDirectory() as folder, browser.jupyter_lab(Path(folder)) as lab:
        for path in sorted(NOTEBOOKS.glob("*.ipynb")):
            page = lab.open(path.name)
            browser.wait_until_quiet(page)
            start = time.perf_counter()
            browser.run_all(page)
            print(f"Run All, {path.name}: {time.perf_counter() - start:.1f} s", flush=True)
            browser.close(page)
