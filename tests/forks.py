"""New processes for the tests: shells that run cells, and Jupyter's kernels.

Each is a fork of one process that has imported the large libraries, which a kernel takes seconds to do.
It has nothing of mechlib, unless the test asks for one of `warm_forks.py`.
Jupyter can only run a command, so it runs `kernel_stand_in.py`, which asks here for the fork.
Matplotlib is imported before such a kernel has chosen its backend, so pyplot shows nothing there.
"""

import gc
import json
import multiprocessing
import os
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from multiprocessing import reduction
from multiprocessing.connection import Client, Listener
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import ipywidgets
from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelspec import get_kernel_dict
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from tests import warm_forks
from tests.warm_forks import FRESH

# `mechlib lab` and `mechlib app` start a kernel of their own, unless they are given these options.
_BY_NAME = "kernel_spec_manager_class=jupyter_client.kernelspec.KernelSpecManager"
IN_LAB, IN_APP = f"--ServerApp.{_BY_NAME}", f"--VoilaConfiguration.{_BY_NAME}"

_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()
_ADDRESS, _WARMTH = "MECHLIB_TEST_FORKS", "MECHLIB_TEST_WARMTH"


class Output(NamedTuple):
    printed: str
    complaints: str
    displays: int


def collect_less_garbage():
    """What the libraries made on import stays to the end, and most of a figure lives until it is saved."""
    gc.freeze()
    gc.set_threshold(50_000)


def run_cells(cells, warmth=FRESH):
    """By IPython, without a kernel. An error in a cell fails the test."""
    with Client(os.environ[_ADDRESS]) as fork:
        fork.send(warmth)
        fork.send(("shell", cells))
        outputs, failure = fork.recv()
    assert failure is None, failure
    return outputs


@contextmanager
def kernels_warm_for(warmth):
    """For the kernels and servers that start meanwhile."""
    with patch.dict(os.environ, {_WARMTH: str(warmth)}):
        yield


def without_stills(*cells):
    """These cells as the app runs them. For a tool whose stills nbval compares, in its own notebook."""
    return ["%env SERVER_SOFTWARE=voila", *cells, "%env SERVER_SOFTWARE="]


def run_nbval(folder, *arguments, **variables):
    """On the notebooks that `arguments` name, with more environment `variables`."""
    command = [sys.executable, "-m", "pytest", "-p", "nbval.plugin", "--nbval", *arguments]
    environment = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONUTF8": "1", **variables}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


def offer(folder):
    """Serve this process and those that it starts, unless its parent does. `folder` gets a kernelspec."""
    if _ADDRESS in os.environ:
        return
    # Or the kernel's debugger, which no test uses, would warn of frozen modules.
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"
    listener, spec = Listener(), get_kernel_dict()
    threading.Thread(target=_fork_on_request, args=(listener,), daemon=True).start()
    if _CAN_FORK:
        stand_in = str(Path(__file__).with_name("kernel_stand_in.py"))
        spec["argv"] = [sys.executable, "-I", "-S", stand_in, listener.address, "-f", "{connection_file}"]
    path = Path(folder, "kernels", "python3", "kernel.json")
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(spec), encoding="utf-8")
    os.environ.update({_ADDRESS: listener.address, "JUPYTER_PATH": folder})


def _fork_on_request(listener):
    context = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
    context.set_forkserver_preload([__name__, "tests.libraries"])
    warm_source = None
    # Closed after a failure, it refuses the later requests and does not leave them waiting.
    with listener:
        while True:
            with listener.accept() as client:
                warmth = client.recv()
                if warmth == FRESH or not _CAN_FORK:
                    context.Process(target=_serve, args=(client,), daemon=True).start()
                    continue
                if warm_source is None:
                    requests, warm_source = context.Pipe()
                    context.Process(target=warm_forks.be_source, args=(requests, _serve), daemon=True).start()
                    requests.close()
                warm_forks.pass_on(client, warmth, warm_source)


def _serve(client):
    collect_less_garbage()
    kind, *arguments = client.recv()
    {"shell": _be_shell, "kernel": _be_kernel}[kind](client, *arguments)


def _be_shell(test, cells):
    shell, outputs = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False})), []
    for cell in cells:
        with capture_output() as captured:
            result = shell.run_cell(cell, store_history=True)
        if not result.success:
            test.send((outputs, captured.stderr + captured.stdout))
            return
        outputs.append(Output(captured.stdout, captured.stderr, len(captured.outputs)))
    test.send((outputs, None))


def _be_kernel(stand_in, arguments, folder, environment):
    def end_with_stand_in():
        with suppress(EOFError):
            stand_in.recv()
        os._exit(1)

    for stream in (sys.stdout, sys.stderr):
        os.dup2(reduction.recv_handle(stand_in), stream.fileno())
    threading.Thread(target=end_with_stand_in, daemon=True).start()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))
    kernel = IPKernelApp.instance()
    kernel.initialize(arguments)
    # ipywidgets does this on import, but there was no kernel then.
    ipywidgets.register_comm_target()
    kernel.start()
