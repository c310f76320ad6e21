"""The error of a double parallelogram under a cutting force (Kandayan, Mndzhoyan)."""

from mechlib.lazy import submodules_on_demand
from mechlib.parallelogram.case import Case
from mechlib.parallelogram.design import Design
from mechlib.parallelogram.model import DoubleParallelogram
from mechlib.parallelogram.setting import best_angles
from mechlib.parallelogram.turn import Turn

__all__ = ["Case", "Design", "DoubleParallelogram", "Turn", "best_angles"]
__getattr__ = submodules_on_demand(__name__)
