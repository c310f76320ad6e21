"""The reader's specification of an indexer."""

from dataclasses import dataclass
from math import radians

from mechlib.design import BaseDesign, entry
from mechlib.dwell.designer import design_indexer
from mechlib.dwell.model import Indexer


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """By default the rig's dwell and reverse angle, on a dial of six stations."""

    paper = "dwell"
    dwell: float = entry(radians(180), "Dwell, stop to return", "deg")
    reverse: float = entry(radians(0.5), "Allowed reverse angle", "deg")
    stations: int = entry(6, "Stations")
    min_transmission: float = entry(radians(40), "Least transmission angle", "deg")
    module: float = entry(2, "Module", "mm")
    z1: int = entry(20, "Teeth on the crank pin")
    z2: int = entry(20, "Teeth of the idler")
    size_cap: float = entry(3, "Longest drag link over frame")
    tolerance: float = entry(0.05, "Length tolerance, ±", "mm")

    def indexer(self) -> Indexer:
        wanted = (self.dwell, self.reverse, self.stations, self.min_transmission)
        return design_indexer(*wanted, module=self.module, teeth=(self.z1, self.z2), size_cap=self.size_cap)
