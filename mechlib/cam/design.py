"""The reader's drive and the lobe wanted from it."""

from dataclasses import dataclass

from mechlib.cam.lobe import Lobe
from mechlib.cam.model import USUAL_PRESSURE_LIMIT, TurretDrive
from mechlib.design import SIZE, SIZE_OR_ZERO, BaseDesign, entry


@dataclass(frozen=True, kw_only=True)
class Design(BaseDesign):
    """By default the paper's drive and its third case. Without a `cutter_radius`, the roller's is taken."""

    paper = "cam"
    roller_radius: float = entry(9, "Roller radius", "mm", span=SIZE)
    roller_arm: float = entry(105, "Roller arm", "mm", span=SIZE)
    stop_arm: float = entry(105, "Stop arm", "mm", span=SIZE)
    cam_along: float = entry(105, "Pivot to cam axis, along slide", "mm", span=SIZE)
    cam_across: float = entry(49, "Pivot to cam axis, across", "mm", span=SIZE_OR_ZERO)
    stop_lead: float = entry(0, "Stop arm past square", "deg")
    clockwise: bool = entry(True, "Cam turns clockwise")
    r_start: float = entry(31.5, "Start radius", "mm", span=SIZE)
    stroke: float = entry(53.5, "Wanted stroke", "mm", span=SIZE)
    hundredths: float = entry(25, "Hundredths of a turn", span=(0.01, 100))
    max_pressure_angle: float = entry(USUAL_PRESSURE_LIMIT, "Warn above pressure angle", "deg", span=(1, 90))
    cutter_radius: float | None = entry(None, "Cutter radius", "mm", span=SIZE)

    def drive(self) -> TurretDrive:
        sizes = (self.roller_radius, self.roller_arm, self.stop_arm, (self.cam_along, self.cam_across))
        return TurretDrive(*sizes, stop_lead=self.stop_lead, clockwise=self.clockwise)

    def lobe(self) -> Lobe:
        """The corrected lobe."""
        wanted = (self.r_start, self.stroke, self.hundredths)
        return self.drive().corrected_lobe(*wanted, max_pressure_angle=self.max_pressure_angle)
