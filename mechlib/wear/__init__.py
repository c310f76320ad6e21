"""The wear of a slider and its guides, with tilt (Filonov, Antsiporovich, Akulich, Bulgak)."""

from mechlib.wear.contact import ContactWear, contact_wear
from mechlib.wear.design import Design
from mechlib.wear.grading import graded_resistance
from mechlib.wear.profiles import Profiles, stepwise_profiles, wear_profiles

__all__ = [
    "ContactWear",
    "Design",
    "Profiles",
    "contact_wear",
    "graded_resistance",
    "stepwise_profiles",
    "wear_profiles",
]
