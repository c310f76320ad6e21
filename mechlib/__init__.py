"""Executable editions of machine-tool mechanism papers. Models work in mm, N and radians."""

from mechlib.errors import DesignError, DesignWarning, FileFormatError
from mechlib.judging import ledger
from mechlib.lazy import submodules_on_demand

__version__ = "0.2.0"
__all__ = ["DesignError", "DesignWarning", "FileFormatError", "__version__", "ledger"]
__getattr__ = submodules_on_demand(__name__)
