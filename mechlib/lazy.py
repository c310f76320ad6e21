"""Importing a package's modules on first use, so that `import mechlib` loads no numerical library."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def submodules_on_demand(package: str) -> Callable[[str], ModuleType]:
    """The `__getattr__` for a package."""

    def submodule(name: str) -> ModuleType:
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return submodule
