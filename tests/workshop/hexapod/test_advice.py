"""The home pose, what a pass leaves out, and whether doing as a check advises cures the machine."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

from mechlib import DesignError, FileFormatError
from mechlib.ui.canvas import Canvas
from mechlib.workshop import hexapod
from mechlib.workshop.files import Uploaded
from mechlib.workshop.hexapod import Design
from mechlib.workshop.hexapod.checks import design_checks
from mechlib.workshop.hexapod.drawings import MACHINE
from mechlib.workshop.hexapod.job import Job
from mechlib.workshop.hexapod.survey import Survey

pytestmark = pytest.mark.filterwarnings("ignore::mechlib.DesignWarning")
CASES = Path(__file__).with_name("cases")
FROM_HOME = "Limits exceeded on the move from home"


def checks_of(design, poses=None):
    return {check.name: check for check in design_checks(Survey.of(Job.of(design, poses)))}


def by_hand(design, positions, rotations):
    """The worst of each check, from the struts' lines alone."""
    machine = design.machine()
    arms = np.stack([rotations.apply(joint.copy()) for joint in machine.platform_joints], axis=1)
    struts = positions[:, None] + arms - machine.base_joints
    lengths = np.linalg.norm(struts, axis=2)
    along = struts / lengths[..., None]
    per_newton = np.linalg.inv(np.dstack([along, np.cross(arms, along)]).transpose(0, 2, 1))[..., :3]
    ratio = np.linalg.norm(per_newton, axis=2).max()
    return {
        "Shortest strut": lengths.min(),
        "Longest strut": lengths.max(),
        "Base joint angle": np.arccos(along[..., 2].min()),
        "Platform joint angle": np.arccos(np.einsum("nsi,ni->ns", along, rotations.apply([0, 0, 1])).min()),
        "Strut force per unit load": ratio,
        "Strut force": ratio * design.cutting_force,
        "Stiffness at the tool": (design.strut_stiffness or 0) / np.linalg.svd(per_newton)[1].max() ** 2,
    }


def faults(design):
    """The limits that random poses on the edge of the wanted motion pass."""
    chance = np.random.default_rng(0)
    side, lean = np.exp(2j * np.pi * chance.random((2, 3000)))
    heights = chance.choice([design.lowest, design.highest], 3000)
    positions = np.column_stack([design.reach * side.real, design.reach * side.imag, heights])
    rotations = Rotation.from_rotvec(design.tilt * np.column_stack([lean.real, lean.imag, 0 * heights]))
    shortest, longest, base, platform, ratio, force, stiffness = by_hand(
        design, positions, rotations
    ).values()
    kept = {
        "shortest": shortest >= design.shortest,
        "longest": longest <= design.longest,
        "base_cone": base <= design.base_cone,
        "platform_cone": platform <= design.platform_cone,
        "most_force_ratio": ratio <= design.most_force_ratio,
        "rated_force": force <= (design.rated_force or np.inf),
        "wanted_stiffness": stiffness >= (design.wanted_stiffness or 0),
    }
    return [name for name, holds in kept.items() if not holds]


@pytest.mark.parametrize("seed", range(3))
def test_the_first_field_of_each_failed_check_cures_the_machine(seed):
    chance = np.random.default_rng(seed)
    design = Design(
        base_radius=chance.uniform(220, 400),
        platform_radius=chance.uniform(80, 180),
        reach=chance.uniform(60, 150),
        shortest=540,
        longest=600,
        base_cone=0.3,
        platform_cone=0.4,
        cutting_force=1000,
        rated_force=500,
        strut_stiffness=1e4,
        wanted_stiffness=2e4,
    )
    failed = [check for check in checks_of(design).values() if check.failed]
    assert len(faults(design)) == len(failed) == 6
    for check in failed:
        field, ratio = check.fields[0], check.value / check.limit
        factor = 1.001 / ratio if field == "strut_stiffness" else ratio * (1.001 if ratio > 1 else 0.999)
        design = replace(design, **{field: factor * getattr(design, field)})
    assert faults(design) == [] and not any(check.failed for check in checks_of(design).values())


@pytest.mark.parametrize(
    ("changes", "way"),
    [
        ({"base_radius": 130, "platform_radius": 100}, "larger"),
        # The struts lie so flat that a wider base, the usual cure, would make it worse.
        ({"base_radius": 1200, "lowest": 150, "highest": 170, "tilt": 0, "reach": 10}, "smaller"),
    ],
)
def test_the_advised_change_of_layout_cures_too_great_a_force(changes, way):
    design = Design(most_force_ratio=1.2, **changes)
    assert "most_force_ratio" in faults(design)
    assert f"a {way} base radius" in checks_of(design)["Strut force per unit load"].advice
    for _ in range(8):
        check = checks_of(design)["Strut force per unit load"]
        if check.passed:
            break
        factor = {"larger": 1.25, "smaller": 0.8}[re.search("larger|smaller", check.advice)[0]]
        design = replace(design, **{check.fields[-1]: factor * getattr(design, check.fields[-1])})
    assert check.passed and "most_force_ratio" not in faults(design)


def test_stronger_struts_are_not_advised_at_a_singularity():
    check = checks_of(Design(twist=np.radians(100), cutting_force=1, rated_force=1e9))["Strut force"]
    assert check.failed and check.fields[0] == "twist" and "stronger" not in check.advice


def test_a_force_without_a_mass_says_that_it_leaves_out_the_weight():
    design = Design(cutting_force=100, rated_force=1000, tilt=0, reach=0)
    assert checks_of(design)["Weight of the platform"].fields == ("platform_mass",)
    assert "Weight of the platform" not in checks_of(replace(design, platform_mass=1))


def test_poses_that_count_from_home_get_that_advice_and_then_pass():
    poses = hexapod.read_poses(CASES / "poses_from_home.csv")
    failed = [check for check in hexapod.study(Design(), poses=poses).checks if check.failed]
    assert len(failed) == 5 and {check.fields[0] for check in failed} == {"poses_from_home"}
    assert all("counted from home" in check.advice and "wider" not in check.advice for check in failed)

    results = hexapod.study(Design(poses_from_home=True), poses=poses)
    rows = np.loadtxt(CASES / "poses_from_home.csv", delimiter=",", skiprows=1)
    worst = by_hand(Design(), np.add(rows[:, :3], (0, 0, 520)), Rotation.from_euler("xyz", rows[:, 3:], True))
    lengths = [check.value for check in results.checks[:2]]
    assert results.passed and lengths == pytest.approx([worst["Shortest strut"], worst["Longest strut"]])
    assert lengths == pytest.approx([534.75, 562.88], abs=0.005)


def test_poses_from_the_base_are_told_from_poses_that_fit_neither_way():
    poses = hexapod.read_poses(CASES / "poses_reference.csv")
    assert "Untick" in hexapod.study(Design(poses_from_home=True), poses=poses).checks[1].advice
    too_high = hexapod.study(Design(), poses=poses.assign(z=900)).checks[1]
    assert too_high.failed and too_high.fields == ("longest",)


def test_poses_from_home_follow_its_height_and_its_angles():
    design = Design(poses_from_home=True, home_height=-500, home_angles=(0, 0, 0.2), travel_origin=(7, 0, 0))
    poses = pd.DataFrame({"x": [1], "y": 2, "z": 3, "tilt": 0.1, "direction": 0})
    (position,), (rotation,) = Job.of(design, poses).motion.sampled_poses
    assert position == pytest.approx([8, 2, -497])
    assert rotation == pytest.approx(Rotation.from_euler("zy", [0.2, 0.1]).as_matrix())


def test_a_pose_that_holds_fails_if_the_way_to_it_does_not():
    """Strut 1 is long enough at both ends, and too short where it stands upright on the way."""
    design = Design(home_height=430, shortest=440, base_cone=1.2, platform_cone=1.2)
    pose = pd.DataFrame({"x": [330], "y": 100, "z": 430, "tilt": 0, "direction": 0})
    way = np.linspace((0, 0, 430), (330, 100, 430), 100)
    assert by_hand(design, way, Rotation.identity(100))["Shortest strut"] < 440
    checks = checks_of(design, pose)
    assert [name for name, check in checks.items() if check.failed] == [FROM_HOME]
    assert "strut too short" in checks[FROM_HOME].advice
    assert checks_of(replace(design, home_height=520), pose)[FROM_HOME].passed


def test_only_a_home_that_the_reader_gave_can_fail():
    design = Design(longest=3000, base_cone=0.1)
    aimed = replace(design, base_axes=design.machine().strut_vectors((0, 0, 500), np.eye(3))[0])
    pose = pd.DataFrame({"x": [0], "y": 0, "z": 500, "tilt": 0, "direction": 0})
    assert checks_of(aimed, pose)[FROM_HOME].outcome == "not checked"
    assert checks_of(replace(aimed, home_height=1700), pose)[FROM_HOME].failed
    assert "singularity" in checks_of(Design(home_height=-500), pose)[FROM_HOME].advice
    assert checks_of(replace(aimed, home_height=510), pose)[FROM_HOME].passed


def test_a_transposed_table_of_joints_is_called_so():
    file = CASES / "joints_transposed.csv"
    title, body = file.read_bytes().split(b"\n", 1)
    for source in (file, Uploaded("a.csv", body), Uploaded("a.csv", body.replace(b",", b";"))):
        with pytest.raises(FileFormatError, match="rows and columns swapped"):
            hexapod.read_joints(source)
    with pytest.raises(FileFormatError) as refusal:
        hexapod.read_joints(Uploaded("a.csv", title + b"\n1,2,3,4,5,6,7"))
    assert "swapped" not in str(refusal.value)


def test_the_picture_follows_each_main_field_and_refuses_what_it_cannot_draw():
    canvas, design = Canvas(MACHINE), Design()
    changed = [replace(design, **{name: 1.1 * getattr(design, name)}) for name in Design.main]
    assert len({canvas.frame({"design": one})[0] for one in (design, *changed)}) == len(Design.main) + 1
    with pytest.raises(DesignError, match="tool_point"):
        canvas.frame({"design": Design(tool_point=(1, 2))})


def test_a_pair_angle_at_the_end_of_its_span_is_not_advised_to_grow():
    check = checks_of(Design(base_pair=np.radians(120), most_force_ratio=0.1))["Strut force per unit load"]
    assert check.failed and "helps most" in check.advice and "larger base pair" not in check.advice
