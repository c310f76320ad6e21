"""Importing the package, and Run All from a cold kernel."""

import subprocess
import sys
import time

import nbformat
from nbclient import NotebookClient

from benchmarks.timing import milliseconds
from mechlib.sources import NOTEBOOKS


def main() -> None:
    importing = milliseconds(lambda: subprocess.run([sys.executable, "-c", "import mechlib"], check=True), 5)
    print(f"import mechlib, with Python's own start: {importing:.0f} ms")
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        client = NotebookClient(nbformat.read(path, as_version=4), kernel_name="python3")
        with client.setup_kernel():
            start = time.perf_counter()
            for index, cell in enumerate(client.nb.cells):
                client.execute_cell(cell, index)
            print(f"Run All, {path.name}: {time.perf_counter() - start:.1f} s", flush=True)
