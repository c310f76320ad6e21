"""A horizontal crank press, its slideway, and the loads of one turn."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.constants import g

from mechlib import checks, sources
from mechlib.checks import Array
from mechlib.design import SIGNED, SIZE, SIZE_OR_ZERO, BaseDesign, entry
from mechlib.errors import DesignError
from mechlib.wear import equations as eq

ANGLES = np.radians(np.arange(360))
_INPUTS = sources.inputs("wear")
_WEAR = (0, 0.01)


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """By default the inputs of data/wear. A wear intensity, if given, replaces its coefficient."""

    paper = "wear"
    rising = (("least_resistance", "most_resistance"),)
    peak_force: float = entry(_INPUTS["peak_force"], "Peak force", "kN", span=SIZE_OR_ZERO)
    crank: float = entry(_INPUTS["crank"], "Crank", "mm", span=SIZE)
    rod: float = entry(_INPUTS["rod"], "Rod", "mm", span=SIZE)
    working_stroke: float = entry(_INPUTS["working_stroke"], "Working stroke", "mm", span=SIZE)
    offset: float = entry(_INPUTS["offset"], "Force's offset below the pin", "mm", span=SIGNED)
    mass: float = entry(_INPUTS["mass"], "Slider's mass", "kg", span=SIZE_OR_ZERO)
    speed: float = entry(_INPUTS["speed"], "Speed, for inertia", "rpm", span=(0, 1e5))
    friction: float = entry(_INPUTS["friction"], "Friction coefficient")
    slider_length: float = entry(_INPUTS["slider_length"], "Slider's length", "mm", span=SIZE)
    width: float = entry(_INPUTS["width"], "Width", "mm", span=SIZE)
    k_slider: float = entry(_INPUTS["k_slider"], "Slider's wear coefficient", "mm²/N", span=_WEAR)
    k_guide: float = entry(_INPUTS["k_guide"], "Guide's wear coefficient", "mm²/N", span=_WEAR)
    slider_intensity: float | None = entry(None, "Or slider's wear intensity", span=_WEAR)
    guide_intensity: float | None = entry(None, "Or guide's wear intensity", span=_WEAR)
    cycles: float = entry(_INPUTS["cycles"], "Cycles", span=(0, 1e15))
    clearance: float = entry(_INPUTS["clearance"], "Clearance", "µm", span=(0, 1e4))
    stiffness: float = entry(_INPUTS["stiffness"], "Contact stiffness", "N/mm³", span=SIZE)
    accuracy: float = entry(0.03, "Allowed stray of the front edge", "µm", span=SIZE)
    least_resistance: float = entry(1, "Least relative resistance", span=SIZE)
    most_resistance: float = entry(3, "Greatest relative resistance", span=SIZE)
    zones: int = entry(4, "Zones of resistance", span=(1, 60))

    def motion(self) -> tuple[Array, ...]:
        """Travel, its two derivatives and the rod's slope, at every degree from the rear dead centre."""
        if self.rod <= checks.positive("crank", self.crank, "mm"):
            raise DesignError(f"rod is {self.rod:g} mm; it must be longer than the {self.crank:g} mm crank.")
        return eq.motion(self.crank, self.rod, ANGLES)

    def process_force(self) -> Array:
        if checks.positive("working_stroke", self.working_stroke, "mm") > 2 * self.crank > 0:
            raise DesignError(
                f"working_stroke is {self.working_stroke:g} mm; the whole stroke is {2 * self.crank:g} mm."
            )
        left = (2 * self.crank - self.motion()[0]) / self.working_stroke
        peak = checks.not_negative("peak_force", self.peak_force, "N")
        return peak * np.maximum(1 - left, 0) ** 2 * (np.pi >= ANGLES)

    def cycle(self, force: Array | None = None) -> tuple[Array, Array, Array]:
        """(position, reaction, moment) at every degree, under `force` or else the `process_force`."""
        position, rate, acceleration, slope = self.motion()
        if checks.not_negative("friction", self.friction) * slope.max() >= 1:
            raise DesignError(f"friction is {self.friction:g}; the slider locks from {1 / slope.max():.3g}.")
        mass = checks.not_negative("mass", self.mass, "kg")
        force = self.process_force() if force is None else force
        # With mm and N, the unit of mass is the tonne.
        inertia = (mass / 1000, self.speed * np.pi / 30)
        given = (force, self.offset, *inertia, self.friction, mass * g, slope, acceleration)
        reaction, moment = eq.loads(*given, np.sign(rate * eq.loads(*given, 0)[0]))
        return position, reaction, moment

    def faces(self, force: Array | None = None) -> dict[str, Any]:
        """The keyword arguments of `wear_profiles`. A coefficient is its intensity over the mean pressure."""
        faces = {
            name: getattr(self, name) for name in ("slider_length", "width", "k_slider", "k_guide", "cycles")
        }
        for body in ("slider", "guide"):
            if (intensity := getattr(self, f"{body}_intensity")) is not None:
                area = checks.positive("slider_length times width", self.slider_length * self.width, "mm²")
                mean = np.average(np.abs(self.cycle(force)[1]), weights=np.abs(self.motion()[1])) / area
                faces[f"k_{body}"] = float(intensity / checks.positive("the mean pressure", mean, "MPa"))
        return faces
