"""The reader's specification of an indexer."""

from dataclasses import dataclass
from math import radians
from typing import Any

from mechlib.dwell.model.gears import USUAL_BACKLASH
from mechlib.dwell.model.linkages import Indexer
from mechlib.errors import caution
from mechlib.workshop.design import SIZE, SIZE_OR_ZERO, BaseDesign, entry
from mechlib.workshop.dwell.clearances import Shafts
from mechlib.workshop.dwell.designer import design_indexer
from mechlib.workshop.dwell.sizing import SHAFT_IN_Z1, sized

_READINGS = {"stop to return": "stop_to_return", "band": "band"}
_PLANES = {"open": None, "one": 1, "two": 2, "two, unbalanced": 2}
# What an empty box stands for, in modules.
_INPUT_SHAFT, _OUTPUT_SHAFT, _PIN = SHAFT_IN_Z1, 8, 4
_MOTION, _LOADS, _GEARS = "Motion", "Loads", "Gears"
_LINKS, _MAKING, _STRENGTH = "Limits of the linkage", "Shafts and tolerances", "Strength"
_MEASURING, _COUNTS = "Log of the built machine", (1, 1e12)


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """What an indexer must do. By default the rig's dwell and reverse angle, on a dial of six stations.

    `aim` is that of `design_indexer`. Only "smooth" designs for the band, the planes, the shafts and the
    tolerance; "longest" is checked against them. `reading` is "stop to return" or "band", and `planes` is
    "one", "two", "two, unbalanced" or "open". The drag links' shafts are as thick as the input shaft.

    Examples:
        >>> design = Design(aim="smooth", planes="one", accuracy=2, dial_radius=250)
        >>> design.allowed_reverse, len(design.indexer().drag_links)
        (0.008, 2)
    """

    paper = "dwell"
    main = ("dwell", "reverse", "stations", "dial_radius", "module", "inertia", "speed")
    folded = (_LINKS, _MAKING, _STRENGTH, _MEASURING)

    dwell: float = entry(radians(180), "Dwell", "deg", span=(0.1, 360), group=_MOTION)
    """The input's travel while the dial must stand."""
    reading: str = entry("stop to return", "Dwell counted as", choices=tuple(_READINGS), group=_MOTION)
    """Band: all the time within the reverse angle."""
    reverse: float = entry(radians(0.5), "Allowed reverse angle", "deg", span=(1e-4, 90), group=_MOTION)
    """How far the dial may run back in the dwell."""
    accuracy: float | None = entry(None, "Or allowed travel back", "mm", span=SIZE, group=_MOTION)
    """At the dial radius; it replaces the angle."""
    stations: int = entry(6, "Stations", span=(1, 1000), group=_MOTION)
    """Steps in one turn of the dial."""
    dial_radius: float = entry(200, "Dial radius", "mm", span=SIZE, group=_MOTION)
    """From the dial's axis to a station."""
    aim: str = entry("longest", "Aim", choices=("smooth", "longest"), group=_MOTION)
    """Only smooth makes room for shafts and tolerance."""

    module: float = entry(2, "Module", "mm", span=(0.01, 1000), group=_GEARS)
    """It scales the whole indexer."""
    planes: str = entry("open", "Planes of the gears", choices=tuple(_PLANES), group=_GEARS)
    """Two lets Z1 pass Z3, and balances the transmission angle."""
    z1: int = entry(20, "Teeth on the crank pin", span=(6, 1000), group=_GEARS)
    """Z1. More leave room for a thicker shaft."""
    z2: int = entry(20, "Teeth of the idler", span=(6, 1000), group=_GEARS)
    """Z2. More teeth need less crank."""

    inertia: float | None = entry(None, "Inertia of the dial", "kg·m²", span=(1e-9, 1e6), group=_LOADS)
    """With Z3 and the parts. Empty: no loads are computed."""
    speed: float = entry(60, "Input speed", "rpm", span=(0, 1e5), group=_LOADS)
    """One turn is one step."""
    load_torque: float = entry(0, "Resisting torque", "N·m", span=SIZE_OR_ZERO, group=_LOADS)
    """On the dial, constant."""
    drive_torque: float | None = entry(None, "Torque of the drive", "N·m", span=SIZE, group=_LOADS)
    """The most at the input shaft; it sets the greatest speed."""

    min_transmission: float = entry(
        radians(40), "Least transmission angle", "deg", span=(1, 89), group=_LINKS
    )
    """Smaller gives more dwell and higher pin forces."""
    size_cap: float = entry(3, "Longest drag link over frame", span=(1, 100), group=_LINKS)
    """Larger gives more dwell and takes more room."""

    tolerance: float = entry(0.05, "Length tolerance, ±", "mm", span=SIZE_OR_ZERO, group=_MAKING)
    """Of every distance between two holes."""
    backlash: float | None = entry(None, "Backlash of each mesh", "mm", span=SIZE_OR_ZERO, group=_MAKING)
    """On the pitch circle. Empty: 0.04 modules."""
    input_shaft: float | None = entry(None, "Input shaft diameter", "mm", span=SIZE, group=_MAKING)
    """Also of the shafts between stages. Empty: 3 modules."""
    output_shaft: float | None = entry(None, "Output shaft diameter", "mm", span=SIZE, group=_MAKING)
    """The bore of Z3. Empty: 8 modules."""
    pin: float | None = entry(None, "Pin diameter", "mm", span=SIZE, group=_MAKING)
    """Of every link. Empty: 4 modules."""
    crank_plate: bool = entry(False, "Z1 on a crank plate", group=_MAKING)
    """The input shaft then ends before the gears, and may be thicker."""

    stress: float = entry(100, "Allowed bending stress", "MPa", span=SIZE, group=_STRENGTH)
    """For a reversing load, with your allowance for speed."""
    face_width: float = entry(10, "Face width, in modules", span=(0.1, 100), group=_STRENGTH)
    """Usually 8 to 12."""
    shaft_stress: float = entry(120, "Allowed stress in shafts and pins", "MPa", span=SIZE, group=_STRENGTH)
    """120 is our rule of thumb for keyed steel under a reversing load."""
    overhang: float | None = entry(None, "Overhang of shafts and pins", "mm", span=SIZE, group=_STRENGTH)
    """From the support to the load. Empty: half the widest gear and a module."""
    size_parts: bool = entry(False, "Size the parts for the loads", group=_STRENGTH)
    """Shafts, pins and the module grow as far as they must."""

    input_counts: float | None = entry(None, "Input encoder, counts a turn", span=_COUNTS, group=_MEASURING)
    """For a log whose input is in counts."""
    output_counts: float | None = entry(None, "Dial encoder, counts a turn", span=_COUNTS, group=_MEASURING)
    """For a log whose output is in counts."""
    station_error: float | None = entry(
        None, "Allowed spread of the stations", "mm", span=SIZE, group=_MEASURING
    )
    """At the dial radius. Empty: as much as the travel back."""

    @property
    def allowed_reverse(self) -> float:
        """The reverse angle that is designed for, in rad."""
        return self.reverse if self.accuracy is None else self.accuracy / self.dial_radius

    @property
    def dwell_field(self) -> str:
        """The field of `Dwell` that `dwell` specifies."""
        return _READINGS[self.reading]

    @property
    def plane_count(self) -> int | None:
        """`planes` as a number, or None if they are left open."""
        return _PLANES[self.planes]

    @property
    def shafts(self) -> tuple[float, float]:
        """The diameters of the input and the output shaft, in mm."""
        input_shaft = self._or_modules("input_shaft", _INPUT_SHAFT)
        return input_shaft, self._or_modules("output_shaft", _OUTPUT_SHAFT)

    @property
    def pin_diameter(self) -> float:
        """In mm."""
        return self._or_modules("pin", _PIN)

    @property
    def diameters(self) -> dict[str, float]:
        """Those of the shafts and the pins, by the field that sets each."""
        return {"input_shaft": self.shafts[0], "output_shaft": self.shafts[1], "pin": self.pin_diameter}

    @property
    def mesh_backlash(self) -> float:
        """The backlash of each mesh, in mm."""
        return self._or_modules("backlash", USUAL_BACKLASH)

    @property
    def shafts_at_gears(self) -> Shafts:
        """`shafts`, with None for an input shaft that ends in a crank plate."""
        return (None, self.shafts[1]) if self.crank_plate else self.shafts

    def _or_modules(self, field: str, modules: float) -> float:
        design = self.sized() if self.size_parts else self
        size = getattr(design, field)
        return modules * design.module if size is None else size

    def sized(self) -> "Design":
        """The design as it is drawn: with the sizes that `size_parts` finds, and a crank plate if need be."""
        return sized(self)

    def indexer(self) -> Indexer:
        """The mechanism that `design_indexer` finds for the `sized` design."""
        indexer = self.sized().indexer_as_entered()
        if self.sized().crank_plate and not (self.crank_plate or self.size_parts):
            caution(f"Z1 has no room for a shaft of {self.shafts[0]:g} mm, so it was put on a crank plate.")
        return indexer

    def indexer_as_entered(self) -> Indexer:
        """The mechanism for these very sizes, whether or not they bear the loads."""
        return design_indexer(**self._specification())

    def _specification(self) -> dict[str, Any]:
        """All that the search for the mechanism depends on."""
        return {
            "dwell": self.dwell,
            "reverse": self.allowed_reverse,
            "stations": self.stations,
            "min_transmission": self.min_transmission,
            "module": self.module,
            "teeth": (self.z1, self.z2),
            "size_cap": self.size_cap,
            "aim": self.aim,
            "reading": self.dwell_field,
            "planes": self.plane_count,
            "balanced": self.planes == "two",
            "tolerance": self.tolerance if self.aim == "smooth" else 0,
            "shafts": self.shafts_at_gears,
        }


def same_mechanism(design: Design, other: Design) -> bool:
    """Whether one search serves both. Sizing the parts may take several, so then it is not known."""
    return not (design.size_parts or other.size_parts) and design._specification() == other._specification()
