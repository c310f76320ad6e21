"""The reader's linkage and its load."""

from dataclasses import dataclass
from math import radians

from mechlib.checks import positive
from mechlib.design import SIGNED, SIZE, SIZE_OR_ZERO, BaseDesign, entry
from mechlib.parallelogram.model import DoubleParallelogram
from mechlib.parallelogram.setting import USUAL_TRANSMISSION, best_angles
from mechlib.parallelogram.turn import Turn

_ANGLE, _LARGE = (-360, 360), (1e-3, 1e15)


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """By default the MA-459's lengths and angles, with an assumed material, sections and load."""

    paper = "parallelogram"
    rising = (("psi_low", "psi_high"), ("theta_low", "theta_high"))
    a1: float = entry(196, "Spacing a1, first pair", "mm", span=SIZE)
    a2: float = entry(256, "Spacing a2, second pair", "mm", span=SIZE)
    b: float = entry(60, "Link length b", "mm", span=SIZE)
    gamma: float = entry(0, "Triangle's half angle γ", "deg")
    psi_0: float = entry(radians(45), "Setting angle ψ0", "deg", span=_ANGLE)
    theta_0: float = entry(radians(135), "Setting angle θ0", "deg", span=_ANGLE)
    eccentricity: float = entry(5, "Crank eccentricity", "mm", span=SIZE_OR_ZERO)
    force: float = entry(2000, "Cutting force", "N", span=(0, 1e15))
    x: float = entry(150, "Force from crank pin, x", "mm", span=SIGNED)
    y: float = entry(50, "Force from crank pin, y", "mm", span=SIGNED)
    modulus: float = entry(210e3, "Young's modulus", "GPa", span=_LARGE)
    bar_area: float = entry(300, "Section of each bar a", "mm²", span=_LARGE)
    link_area: float = entry(300, "Section of each link b", "mm²", span=_LARGE)
    brace_area: float = entry(300, "Section of the brace c", "mm²", span=_LARGE)
    second_moment: float = entry(22500, "Second moment of bar a", "mm⁴", span=_LARGE)
    joint_stiffness: float = entry(450e3, "Stiffness of one joint", "N/µm", span=_LARGE)
    psi_low: float = entry(radians(20), "Search ψ0 from", "deg", span=_ANGLE)
    psi_high: float = entry(radians(80), "Search ψ0 to", "deg", span=_ANGLE)
    theta_low: float = entry(radians(100), "Search θ0 from", "deg", span=_ANGLE)
    theta_high: float = entry(radians(160), "Search θ0 to", "deg", span=_ANGLE)
    min_transmission: float = entry(USUAL_TRANSMISSION, "Least angle from singular", "deg")

    def linkage(self) -> DoubleParallelogram:
        modulus = positive("modulus", self.modulus, "MPa")

        def compliance(name: str, unit: str = "mm²") -> float:
            return float(1 / modulus / positive(name, getattr(self, name), unit))

        return DoubleParallelogram(
            self.a1,
            self.a2,
            self.b,
            compliance("bar_area"),
            float(1 / positive("joint_stiffness", self.joint_stiffness, "N/mm")),
            gamma=self.gamma,
            bending_compliance=compliance("second_moment", "mm⁴"),
            link_compliance=compliance("link_area"),
            brace_compliance=compliance("brace_area"),
        )

    def turn(self) -> Turn:
        """One crank turn at the design's own setting angles."""
        setting = (self.linkage(), self.psi_0, self.theta_0)
        return Turn(*setting, eccentricity=self.eccentricity, force=self.force, point=(self.x, self.y))

    def best_turn(self) -> Turn:
        """One crank turn at the best setting angles within the design's bounds."""
        bounds = (self.psi_low, self.psi_high), (self.theta_low, self.theta_high)
        return best_angles(self.turn(), *bounds, self.min_transmission)
