"""Executable editions of machine-tool mechanism papers. Models work in mm, N and radians."""

from importlib import import_module
from types import ModuleType

from mechlib.errors import DesignError, DesignWarning, FileFormatError
from mechlib.judging import ledger
from mechlib.sources import paper_names

__all__ = ["DesignError", "DesignWarning", "FileFormatError", "ledger"]


def __getattr__(name: str) -> ModuleType:
    """Import a subpackage on first use, so that `import mechlib` loads no numerical library."""
    if name in ("files", "ui", *paper_names()):
        return import_module(f"mechlib.{name}")
    raise AttributeError(f"module 'mechlib' has no attribute {name!r}")
