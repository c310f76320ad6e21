"""The kernel that notebooks get from `mechlib lab` and `mechlib app`."""

import sys
from pathlib import Path

from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, KernelSpec, KernelSpecManager

# With -P the script's own folder stays off the path.
_COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("ready_kernel.py")), "-f", "{connection_file}"]


class OwnKernelFirst(KernelSpecManager):
    """Makes "python3" the running Python, whatever else the reader has installed under that name."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name.lower() == NATIVE_KERNEL_NAME:
            return KernelSpec(resource_dir=RESOURCES, **{**get_kernel_dict(), "argv": _COMMAND})
        return super().get_kernel_spec(kernel_name)
