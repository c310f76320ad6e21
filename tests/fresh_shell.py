"""Notebook cells, run by IPython in a new process that has imported nothing of mechlib.

The process is a fork of one that has imported the large libraries, which a kernel takes seconds to do.
"""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

_LIBRARIES = ["scipy.optimize", "pandas", "sympy", "matplotlib.figure", "ipywidgets", __name__]
_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()


class Output(NamedTuple):
    printed: str
    complaints: str
    displays: int


def run_cells(cells):
    """An error in a cell fails the test."""
    context = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
    context.set_forkserver_preload(_LIBRARIES)
    with ProcessPoolExecutor(1, context) as process:
        return process.submit(_run, cells).result()


def _run(cells):
    shell, outputs = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False})), []
    for cell in cells:
        with capture_output() as captured:
            result = shell.run_cell(cell, store_history=True)
        assert result.success, captured.stdout
        outputs.append(Output(captured.stdout, captured.stderr, len(captured.outputs)))
    return outputs
