"""The swing of a hexapod's struts in their joints (Pavlenko, Vakhnichenko)."""

from mechlib.hexapod.case import Case
from mechlib.hexapod.design import Design
from mechlib.hexapod.machine import Hexapod, tilt_rotation
from mechlib.hexapod.maps import greatest_tilt
from mechlib.hexapod.section import support_angle_change
from mechlib.hexapod.sizing import Limits, smallest_cone
from mechlib.lazy import submodules_on_demand

__all__ = [
    "Case",
    "Design",
    "Hexapod",
    "Limits",
    "greatest_tilt",
    "smallest_cone",
    "support_angle_change",
    "tilt_rotation",
]

__getattr__ = submodules_on_demand(__name__)
