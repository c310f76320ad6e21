"""The swing of a hexapod's struts in their joints (Pavlenko, Vakhnichenko)."""

from mechlib.hexapod.case import Case
from mechlib.hexapod.design import Design
from mechlib.hexapod.machine import Hexapod, tilt_rotation
from mechlib.hexapod.section import support_angle_change
from mechlib.hexapod.sizing import Limits, smallest_cone

__all__ = ["Case", "Design", "Hexapod", "Limits", "smallest_cone", "support_angle_change", "tilt_rotation"]
