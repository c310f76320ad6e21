"""The wear of a slider and its guides, with tilt (Filonov, Antsiporovich, Akulich, Bulgak)."""

from mechlib.lazy import submodules_on_demand
from mechlib.wear.calibration import WearFit, fit_wear
from mechlib.wear.case import Case
from mechlib.wear.coefficients import Coefficients
from mechlib.wear.contact import ContactWear, contact_wear
from mechlib.wear.design import Design
from mechlib.wear.grading import graded_resistance
from mechlib.wear.profiles import Profiles, stepwise_profiles, wear_profiles
from mechlib.wear.slideway import Life, Slideway

__all__ = [
    "Case",
    "Coefficients",
    "ContactWear",
    "Design",
    "Life",
    "Profiles",
    "Slideway",
    "WearFit",
    "contact_wear",
    "fit_wear",
    "graded_resistance",
    "stepwise_profiles",
    "wear_profiles",
]
__getattr__ = submodules_on_demand(__name__)
