"""The elastic error of a double parallelogram under a cutting force (Kandayan, Mndzhoyan)."""

from mechlib.parallelogram.design import Design
from mechlib.parallelogram.model import DoubleParallelogram
from mechlib.parallelogram.setting import best_angles
from mechlib.parallelogram.turn import Turn

__all__ = ["Design", "DoubleParallelogram", "Turn", "best_angles"]
