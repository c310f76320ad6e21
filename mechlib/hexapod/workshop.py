"""The reader's own machine: joints and poses in; cones, socket axes and the first breach out."""

import numpy as np
import pandas as pd

from mechlib.checks import Array
from mechlib.design import Progress, no_progress
from mechlib.errors import FileFormatError, caution
from mechlib.files import Column, read_table
from mechlib.files.reading import Source
from mechlib.hexapod.design import Design
from mechlib.hexapod.machine import Hexapod, tilt_rotation
from mechlib.hexapod.maps import workspace
from mechlib.hexapod.sizing import smallest_cone
from mechlib.sources import DATA
from mechlib.ui import Results, Table

__all__ = ["EXAMPLE_JOINTS", "EXAMPLE_POSES", "read_joints", "read_poses", "study"]

EXAMPLE_JOINTS, EXAMPLE_POSES = (DATA / "hexapod" / f"synthetic_{name}.csv" for name in ("joints", "poses"))
_NEARLY_SINGULAR = 0.01


def read_poses(source: Source, *, decimal: str | None = None) -> pd.DataFrame:
    """Columns x, y, z, tilt, direction and, optionally, twist (see `tilt_rotation`)."""
    angles = [Column("tilt", "deg"), Column("direction", "deg"), Column("twist", "deg", required=False)]
    return read_table(source, [*(Column(name, "mm") for name in "xyz"), *angles], decimal=decimal)


def read_joints(source: Source, *, decimal: str | None = None) -> Hexapod:
    """A row for each strut, with columns base x, y, z and platform x, y, z."""
    columns = [Column(f"{plate} {axis}", "mm") for plate in ("base", "platform") for axis in "xyz"]
    table = read_table(source, columns, decimal=decimal)
    if len(table) != 6:
        raise FileFormatError(f"{table.attrs['file']} has {len(table)} rows of joints; a hexapod needs 6.")
    return Hexapod(*np.hsplit(table.to_numpy(), 2))


def study(design: Design, *, poses: pd.DataFrame | None = None, progress: Progress = no_progress) -> Results:
    """Joint sizes for the design's wanted travel and tilt, or for `poses` (see `read_poses`)."""
    design.check_spans()
    machine, limits = design.machine(), design.limits()
    if poses is None:
        position, rotation = design.poses()
    else:
        position = poses[["x", "y", "z"]].to_numpy()
        rotation = tilt_rotation(poses["tilt"], poses["direction"], poses.get("twist", 0.0))
    lengths = machine.strut_lengths(position, rotation)
    margin = machine.singularity_margin(position, rotation).min()
    if margin < _NEARLY_SINGULAR:
        caution("Some pose is singular or nearly so: the struts cannot hold every load there.")
    rows = {
        "strut lengths needed": f"{lengths.min():.1f} to {lengths.max():.1f} mm",
        "least singularity margin": f"{margin:.3f}",
        "first breach": "none",
    }
    if breach := limits.first_breach(machine, position, rotation):
        pose, strut, limit = breach
        where = f"pose {pose + 1}" + ("" if poses is None else f", in row {poses.index[pose]} of the file")
        x, y, z = position[pose].round(1) + 0.0
        u, v, w = rotation[pose, :, 2].round(3) + 0.0
        rows["first breach"] = f"{where}: strut {strut + 1}, {limit}"
        rows["that pose"] = f"at ({x:g}, {y:g}, {z:g}) mm, tool axis ({u:g}, {v:g}, {w:g})"
    progress(0.3)
    return Results(
        {
            "summary": Table(
                f"Over {len(position)} poses", pd.DataFrame(rows.items(), columns=["what", "result"])
            ),
            "joints": _joints(design, position, rotation),
            "workspace": workspace(machine, limits, position),
        }
    )


def _joints(design: Design, position: Array, rotation: Array) -> Table:
    machine, limits = design.machine(), design.limits()
    angles = machine.joint_angles(position, rotation, limits.base_axes, limits.platform_axes)
    vectors, rows = machine.strut_vectors(position, rotation), []
    for plate, angle, vector in zip(("base", "platform"), angles, vectors, strict=True):
        for strut in range(6):
            axis, cone = smallest_cone(vector[:, strut])
            rows.append((plate, strut + 1, *np.degrees([angle[:, strut].max(), cone]), *axis))
    cones = ["half cone, present axis (deg)", "half cone, best axis (deg)"]
    frame = pd.DataFrame(
        rows, columns=["plate", "strut", *cones, "best axis x", "best axis y", "best axis z"]
    )
    return Table(
        "The cone that each joint needs", frame, {**dict.fromkeys(frame, 3), **dict.fromkeys(cones, 1)}
    )
