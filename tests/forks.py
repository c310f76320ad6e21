"""New processes that have imported nothing of mechlib: shells that run cells, and Jupyter's kernels.

Each is a fork of one process that has imported the large libraries, which a kernel takes seconds to do.
Jupyter can only run a command, so it runs `kernel_stand_in.py`, which asks here for the fork.
"""

import gc
import json
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Listener
from pathlib import Path
from typing import NamedTuple

import ipywidgets
from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelspec import get_kernel_dict
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

# `mechlib lab` and `mechlib app` start a kernel of their own, unless they are given these options.
_BY_NAME = "kernel_spec_manager_class=jupyter_client.kernelspec.KernelSpecManager"
IN_LAB, IN_APP = f"--ServerApp.{_BY_NAME}", f"--VoilaConfiguration.{_BY_NAME}"

_LIBRARIES = [
    __name__,
    "ipykernel.debugger",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.figure",
    "pandas",
    "scipy.ndimage",
    "scipy.optimize",
    "sympy.codegen.ast",
    "sympy.tensor.tensor",
]
_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()
_context = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
_context.set_forkserver_preload(_LIBRARIES)


class Output(NamedTuple):
    printed: str
    complaints: str
    displays: int


def collect_less_garbage():
    """What the libraries made on import stays to the end, and most of a figure lives until it is saved."""
    gc.freeze()
    gc.set_threshold(50_000)


def run_cells(cells):
    """By IPython, without a kernel. An error in a cell fails the test."""
    with ProcessPoolExecutor(1, _context) as process:
        return process.submit(_run, cells).result()


def _run(cells):
    collect_less_garbage()
    shell, outputs = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False})), []
    for cell in cells:
        with capture_output() as captured:
            result = shell.run_cell(cell, store_history=True)
        assert result.success, captured.stdout
        outputs.append(Output(captured.stdout, captured.stderr, len(captured.outputs)))
    return outputs


def offer_kernels(folder):
    """Make "python3" a kernel of this Python, for a Jupyter that has `folder` on its path."""
    spec = get_kernel_dict()
    if _CAN_FORK:
        listener = Listener(family="AF_UNIX")
        threading.Thread(target=_fork_on_request, args=(listener,), daemon=True).start()
        stand_in = str(Path(__file__).with_name("kernel_stand_in.py"))
        spec["argv"] = [sys.executable, "-I", "-S", stand_in, listener.address, "-f", "{connection_file}"]
    path = Path(folder, "kernels", "python3", "kernel.json")
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(spec), encoding="utf-8")


def _fork_on_request(listener):
    while True:
        with listener.accept() as stand_in:
            _context.Process(target=_be_kernel, args=(stand_in,), daemon=True).start()


def _be_kernel(stand_in):
    def end_with_stand_in():
        with suppress(EOFError):
            stand_in.recv()
        os._exit(1)

    collect_less_garbage()
    arguments, folder, environment = stand_in.recv()
    threading.Thread(target=end_with_stand_in, daemon=True).start()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    kernel = IPKernelApp.instance()
    kernel.initialize(arguments)
    # ipywidgets does this on import, but there was no kernel then.
    ipywidgets.register_comm_target()
    kernel.start()
