"""IPython's kernel, which imports the large libraries while the reader's page is still opening.

It runs as a script and imports nothing of mechlib, so that a first cell can still set MECHLIB_SHARP.
"""

import gc
from contextlib import suppress
from importlib import import_module

from ipykernel.kernelapp import IPKernelApp

_LIBRARIES = (
    "numpy",
    "scipy.optimize",
    "pandas",
    "sympy",
    "sympy.codegen.ast",  # These two are what lambdify imports at its first call.
    "sympy.tensor.tensor",
    "matplotlib.figure",
    "matplotlib.backends.backend_agg",
    "ipywidgets",
)


class ReadyKernel(IPKernelApp):
    def start(self) -> None:
        # Only now has the kernel chosen matplotlib's backend, which is read once, on import.
        gc.disable()
        for name in _LIBRARIES:
            # A broken library shows its error in the cell that imports it.
            with suppress(Exception):
                import_module(name)
        # The libraries' objects live as long as the kernel, so the collector need never search them.
        gc.freeze()
        gc.enable()
        super().start()


if __name__ == "__main__":
    ReadyKernel.launch_instance()
