import ezdxf
import numpy as np
import pandas as pd
import pytest

from mechlib import FileFormatError
from mechlib.cam import Design, simulate_contact, workshop
from mechlib.files import Uploaded


def test_exported_lobe_reads_back_and_drives_the_slide(tmp_path):
    design = Design(cutter_radius=6)
    lobe, results = design.lobe(), workshop.study(design)
    document = ezdxf.readfile(results["lobe"].save(tmp_path / "lobe.dxf"))
    table = pd.read_csv(results["lobe_table"].save(tmp_path / "lobe.csv"))
    surface, cutter = (
        np.array(document.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')[0].get_points("xy"))
        for layer in ("LOBE", "CUTTER_CENTRE")
    )
    assert document.units == ezdxf.units.MM
    assert surface == pytest.approx(lobe.points)
    assert np.linalg.norm(cutter[::50, None] - surface, axis=-1).min(axis=1) == pytest.approx(6)
    assert table[["cutter x (mm)", "cutter y (mm)"]].to_numpy() == pytest.approx(cutter)
    assert table["radius (mm)"].to_numpy() == pytest.approx(np.hypot(*surface.T))
    turn = np.radians(table["cam angle (deg)"].iloc[[0, -1]])
    assert np.diff(simulate_contact(design.drive(), *surface.T, turn, lobe.mounting_angle)) == pytest.approx(
        53.5
    )


def test_residual_is_measured_minus_model():
    stroke = Design().drive().stroke(40, 80, 20) + 0.025
    file = Uploaded("a.csv", f"r_start (mm),r_end (mm),hundredths,stroke (mm)\n40,80,20,{stroke}".encode())
    results = workshop.study(Design(), measured=workshop.read_strokes(file))
    assert results["residuals"].frame["residual (µm)"].tolist() == pytest.approx([25])


def test_an_impossible_measured_lobe_is_named_by_row():
    file = Uploaded("a.csv", b"r_start (mm),r_end (mm),hundredths,stroke (mm)\n40,80,20,40\n40,800,20,40")
    with pytest.raises(FileFormatError, match=r"a\.csv, row 3: r_end is 800"):
        workshop.study(Design(), measured=workshop.read_strokes(file))
