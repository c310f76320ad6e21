"""The reader's specification of an indexer."""

from dataclasses import dataclass
from math import radians

from mechlib.design import SIZE_OR_ZERO, BaseDesign, entry
from mechlib.dwell.designer import design_indexer
from mechlib.dwell.model import Indexer


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """By default the rig's dwell and reverse angle, on a dial of six stations."""

    paper = "dwell"
    dwell: float = entry(radians(180), "Dwell, stop to return", "deg", span=(0.1, 360))
    reverse: float = entry(radians(0.5), "Allowed reverse angle", "deg", span=(1e-4, 90))
    stations: int = entry(6, "Stations", span=(1, 1000))
    min_transmission: float = entry(radians(40), "Least transmission angle", "deg", span=(1, 89))
    module: float = entry(2, "Module", "mm", span=(0.01, 1000))
    z1: int = entry(20, "Teeth on the crank pin", span=(6, 1000))
    z2: int = entry(20, "Teeth of the idler", span=(6, 1000))
    size_cap: float = entry(3, "Longest drag link over frame", span=(1, 100))
    tolerance: float = entry(0.05, "Length tolerance, ±", "mm", span=SIZE_OR_ZERO)

    def indexer(self) -> Indexer:
        wanted = (self.dwell, self.reverse, self.stations, self.min_transmission)
        return design_indexer(*wanted, module=self.module, teeth=(self.z1, self.z2), size_cap=self.size_cap)
