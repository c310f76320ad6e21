"""The cam drive of an automatic lathe's turret slide (Zelinskiy, Zinchenko, Denisova)."""

from mechlib.cam.case import Case
from mechlib.cam.contact import simulate_contact
from mechlib.cam.design import Design
from mechlib.cam.fitting import DriveFit, fit_drive
from mechlib.cam.loads import RollerLoad, roller_load
from mechlib.cam.lobe import Cam, Lobe
from mechlib.cam.model import StrokeErrors, TurretDrive
from mechlib.cam.plan import Move
from mechlib.cam.sheet import Setting, SheetRow, work_out
from mechlib.lazy import submodules_on_demand

__all__ = [
    "Cam",
    "Case",
    "Design",
    "DriveFit",
    "Lobe",
    "Move",
    "RollerLoad",
    "Setting",
    "SheetRow",
    "StrokeErrors",
    "TurretDrive",
    "fit_drive",
    "roller_load",
    "simulate_contact",
    "work_out",
]

__getattr__ = submodules_on_demand(__name__)
