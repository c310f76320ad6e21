"""The cam drive of an automatic lathe's turret slide (Zelinskiy, Zinchenko, Denisova)."""

from mechlib.cam.case import Case
from mechlib.cam.contact import simulate_contact
from mechlib.cam.design import Design
from mechlib.cam.lobe import Lobe
from mechlib.cam.model import StrokeErrors, TurretDrive

__all__ = ["Case", "Design", "Lobe", "StrokeErrors", "TurretDrive", "simulate_contact"]
