"""Whether the cam may be cut, and what a pass does not cover."""

import numpy as np

from mechlib.cam.model import clearance
from mechlib.errors import DesignError, caution
from mechlib.ui.rounding import fixed
from mechlib.workshop.cam.design import Design
from mechlib.workshop.cam.feasibility import SHARPEST_NOSE, THINNEST_WALL, remedy, working_start_radius
from mechlib.workshop.cam.gauging import COVERAGE, Gauging
from mechlib.workshop.cam.hub import walls
from mechlib.workshop.cam.loads import cut_direction
from mechlib.workshop.cam.trial import CamTrial, LobeTrial, MoveErrors
from mechlib.workshop.cam.turn import Turn
from mechlib.workshop.checks import OUR_RULE, Check, not_checked

# The slide must follow its plan this closely in a contact simulation, in mm.
MOST_DEPARTURE = 0.002
# A roller held higher than this, in mm, rests on other metal and not on a chord of its own stretch.
_HELD_OFF = 0.01
# The pitch of an M1 thread, in mm. A feed so coarse may be meant for a tap or a die.
_FINEST_PITCH = 0.25
_ONE_LOBE_ROWS = "With one lobe, row 1 is the cut and row 3 the return, which gains what the cut gives up."
_NOT_MODELLED = {
    "Clearance of lever, slide and tools": "Check their travel; the lever must pass the cam.",
    "Play, bending and strength of lever, pins and key": "They are taken as rigid and exact.",
}


def design_checks(
    design: Design, cam: CamTrial | DesignError, lobe: LobeTrial | None, gauging: Gauging | None
) -> list[Check]:
    """The checks of the whole cam, or of why there is none; of the one lobe; and of the measured strokes."""
    checks = _lobe_checks(design, lobe) if lobe else []
    checks.append(_drive_check(design, gauging))
    if isinstance(cam, DesignError):
        return [_no_cam(cam), *checks]
    if gauging:
        checks.append(_stroke_check(design, cam.turn, gauging))
    sense = Check.skipped("Sense of rotation", "Compare the picture with the machine.").advising("clockwise")
    return [*_cam_checks(design, cam), *checks, sense, *not_checked(_NOT_MODELLED)]


def _no_cam(refusal: DesignError) -> Check:
    cause = (
        f"This lobe cannot be closed into a cam of feed, dwell, return and dwell. {refusal} "
        f"{_ONE_LOBE_ROWS} A sheet can set each move's hundredths."
    )
    caution(cause)
    check = Check.at_least("Whole cams that can be made", 0, 1, "", cause)
    return check.advising("hundredths", "r_start", "sheet")


def _cam_checks(design: Design, trial: CamTrial) -> list[Check]:
    for sentence in trial.turn.steep:
        caution(sentence)
    return [
        *_motion_checks(trial.errors),
        *_slope_checks(design, trial.turn),
        *_size_checks(design, trial.turn),
        _cutter_check(design, trial),
        _stress_check(design, trial),
        *_back_cut_checks(design, trial),
        _inertia_check(trial.turn),
        *_time_checks(design, trial.turn),
        *_thread_checks(design, trial.turn),
    ]


def _cutter_check(design: Design, trial: CamTrial) -> Check:
    cam, gouge, radius = trial.turn.cam, trial.gouge, design.milling_radius
    advice = "Use a smaller cutter."
    if trial.cutter is None:
        advice = (
            f"A cutter of radius {radius:g} mm cuts {gouge.depth:.3f} mm into the whole cam, near row "
            f"{cam.plan.row_at(cam.cam_angle[gouge.point]) + 1}, so its path is left out of the cam's files. "
            f"A radius of {clearance.largest_disc(cam.points, cam.normal, radius):g} mm clears."
        )
        caution(advice)
    name = "The cutter's overlap with the outline"
    return Check.at_most(name, gouge.depth, clearance.GRAZE, "mm", advice, 3).advising("cutter_radius")


def _motion_checks(moves: MoveErrors) -> list[Check]:
    advice = (
        f"The contact simulation does not confirm this cam to {1e3 * MOST_DEPARTURE:g} µm in row "
        f"{moves.departure.argmax() + 1}: metal overhangs the roller, or the lever's ratio magnifies the "
        "chords. Use a shorter stop arm or a smaller roller."
    )
    errors = {
        "On the DXF: error at the end of a move": np.abs(moves.at_end).max(),
        "On the DXF: overshoot": moves.overshoot.max(),
        "On the DXF: uneven feed, or any departure from the plan": moves.departure.max(),
    }
    if not all(error <= MOST_DEPARTURE for error in errors.values()):
        caution(advice)
    return [
        Check.at_most(name, error, MOST_DEPARTURE, "µm", advice, 1).advising("stop_arm", "roller_radius")
        for name, error in errors.items()
    ]


def _slope_checks(design: Design, turn: Turn) -> list[Check]:
    cam, sizes = turn.cam, turn.sizes
    steepest = np.abs(cam.pressure_angle).max()
    gentler = " ".join(turn.steep) or "Give the steepest move more hundredths."
    nose = 1 / cam.curvature.max() - design.roller_radius
    row = int(cam.largest_by_move(cam.curvature).argmax())
    rounder = f"Row {row + 1} has the sharpest nose."
    if nose < SHARPEST_NOSE:
        rounder += f" {remedy(sizes, design.r_start, cam.plan, row, design.limits)}"
        rounder += " A longer run-out also rounds the nose of a feed."
    if not design.sheet:
        gentler, rounder = f"{gentler} {_ONE_LOBE_ROWS}", f"{rounder} {_ONE_LOBE_ROWS}"
    slope = Check.at_most("Pressure angle", steepest, design.max_pressure_angle, "deg", gentler, 1)
    tip = Check.at_least(f"Radius of the sharpest nose {OUR_RULE}", nose, SHARPEST_NOSE, "mm", rounder, 1)
    fields = (_moves_field(design), "r_start")
    return [slope.advising(*fields), tip.advising(*fields, "run_in")]


def _moves_field(design: Design) -> str:
    """The field that sets the hundredths of the moves."""
    return "sheet" if design.sheet else "hundredths"


def _size_checks(design: Design, turn: Turn) -> list[Check]:
    cam, sizes, limits = turn.cam, turn.sizes, design.limits
    largest = cam.radius.max()
    start = "No other start radius would do alone; shorten the travel."
    fits = limits.least_radius <= cam.radius.min() and largest <= limits.largest_radius
    clears = largest <= sizes.largest_cam_radius
    if not (fits and clears) and (radius := working_start_radius(sizes, design.r_start, cam.plan, limits)):
        start = f"It would work with a start radius of {radius:g} mm."
    fields = ("r_start", "sheet" if design.sheet else "stroke")

    name = f"Largest radius, to clear a lever shaft as thick as the roller {OUR_RULE}"
    shaft = Check.at_most(name, largest, sizes.largest_cam_radius, "mm", start, 1).advising(*fields)
    name = "Diameter of the blank"
    needed = f"The cam needs {2 * largest:.1f} mm. Enter the largest that the machine takes."
    blank = Check.skipped(name, needed).advising("largest_blank")
    if design.largest_blank:
        blank = Check.at_most(name, 2 * largest, design.largest_blank, "mm", start, 1).advising(*fields)

    cures = {
        "bore": (f"Use a smaller bore, or move the outline. {start}", "bore", *fields),
        "keyway": ("Turn it towards the lobe, or use a larger start radius.", "drive_angle", "r_start"),
        "drive hole": ("Move it clear of outline, bore and keyway.", "drive_hole_offset", "drive_angle"),
    }
    checks = [shaft, blank]
    for opening, wall in walls(design, cam).items():
        advice, *advised = cures[opening]
        check = Check.at_least(f"Wall at the {opening} {OUR_RULE}", wall, THINNEST_WALL, "mm", advice, 1)
        checks.append(check.advising(*advised))
    return checks


def _stress_check(design: Design, trial: CamTrial) -> Check:
    cam, load = trial.turn.cam, trial.load
    if load is None:
        return Check.skipped("Hertz stress", "Enter the cutting force.").advising("cutting_force")
    row = cam.largest_by_move(load.stress).argmax() + 1
    width = design.roller_width * (load.stress.max() / design.allowed_stress) ** 2
    advice = f"Widen roller and cam to {np.ceil(10 * width) / 10:g} mm, or give row {row} more hundredths."
    check = Check.at_most("Hertz stress", load.stress.max(), design.allowed_stress, "MPa", advice, 0)
    return check.advising("roller_width", _moves_field(design))


def _back_cut_checks(design: Design, trial: CamTrial) -> list[Check]:
    cam, name = trial.turn.cam, "Roller load in a cut on the way back (it lifts off below 0)"
    if not (pulling := cut_direction(cam) < 0).any():
        return []
    if trial.least_force is None:
        return [Check.skipped(name, "Enter the cutting force.").advising("cutting_force")]
    advice = (
        f"In row {cam.plan.row_at(cam.cam_angle[pulling][0]) + 1} the spring alone pulls the cut. Give it "
        f"{design.cutting_force:g} N and more for friction, or cut towards the work."
    )
    check = Check.at_least(name, trial.least_force[pulling].min(), 0, "N", advice, 0)
    return [check.advising("spring_force", "sheet")]


def _inertia_check(turn: Turn) -> Check:
    cam_speed = 2 * np.pi / turn.setting.cycle_time
    deceleration = abs(turn.cam.acceleration.min()) * cam_speed**2 / 1e3  # In m/s², which is N for each kg.
    inertia = f"{deceleration:.2g} N for each kg of the slide" if np.isfinite(cam_speed) else "inertia"
    return Check.skipped("The roller stays on at speed", f"The spring must overcome friction and {inertia}.")


def _time_checks(design: Design, turn: Turn) -> list[Check]:
    """The plan keeps every least time that is asked for. This lists the dwells that ask for none."""
    rows = design.rows()
    untimed = [index for index, row in enumerate(rows) if row.kind == "dwell" and not row.least_time]
    if not untimed and any(row.least_time for row in rows):
        return []
    advice = "Give each row of the sheet that needs it a least time."
    if untimed and np.isfinite(turn.setting.cycle_time):
        times = ", ".join(f"{fixed(turn.setting.seconds[row], 2)} s in row {row + 1}" for row in untimed)
        advice += f" The dwells without one get {times}."
    return [Check.skipped("Time to index the turret and feed the bar", advice).advising("sheet")]


def _thread_checks(design: Design, turn: Turn) -> list[Check]:
    rows, setting = design.rows(), turn.setting
    feeds = np.fmax(np.array([row.feed for row in rows], dtype=float), setting.feed)
    coarse = np.flatnonzero(feeds >= _FINEST_PITCH)
    if not coarse.size:
        return []
    first, travel = coarse[0], abs(rows[coarse[0]].travel)
    advice = (
        f"The feed in row {', '.join(map(str, coarse + 1))} is as coarse as a tap's, but this cam cannot "
        f"lead a thread. At a pitch of {feeds[first]:.3g} mm, {travel:g} mm take {travel / feeds[first]:.2f} "
        f"revolutions; with its run-in and run-out, row {first + 1} takes {setting.revolutions[first]:.2f}."
    )
    caution(advice)
    return [Check.skipped("Threads", advice)]


def _lobe_checks(design: Design, trial: LobeTrial) -> list[Check]:
    lobe, departure = trial.lobe, trial.departure
    if trial.held_off > _HELD_OFF:
        cause = (
            "The roller cannot reach the lobe's start: it lands on the lobe's high end. Use fewer hundredths."
        )
    else:
        cause = (
            f"The contact simulation does not confirm this lobe to {1e3 * MOST_DEPARTURE:g} µm: "
            f"its {len(lobe.x)} points are too coarse for these proportions."
        )
    if not departure <= MOST_DEPARTURE:
        caution(cause)

    gouge = clearance.overlap(lobe.points, lobe.normal, design.milling_radius).depth
    steepest = np.abs(lobe.pressure_angle).max()
    smaller = "Use a smaller cutter or fewer hundredths."
    gentler = "Use more hundredths or a larger start radius."
    feed = Check.at_most("Bare lobe: departure from constant feed", departure, MOST_DEPARTURE, "µm", cause, 1)
    cutter = Check.at_most("Bare lobe: the cutter's overlap", gouge, clearance.GRAZE, "mm", smaller, 2)
    slope = Check.at_most("Bare lobe: pressure angle", steepest, design.max_pressure_angle, "deg", gentler, 1)
    return [
        feed.advising("hundredths"),
        cutter.advising("cutter_radius", "hundredths"),
        slope.advising("hundredths", "r_start"),
    ]


def _drive_check(design: Design, gauging: Gauging | None) -> Check:
    if gauging is None:
        advice = "The cam is only as true as the sizes entered. Upload measured strokes to test them."
        return Check.skipped("The drive's sizes against a real machine", advice)
    name = f"Measured strokes, read {gauging.reading}: RMS gap to those computed"
    advice = "Check how they were read. Measure roller and arms, or enter the fitted sizes if they are fixed."
    check = Check.at_most(name, gauging.scatter, COVERAGE * design.measuring_error, "µm", advice, 1)
    return check.advising("stroke_reading", "roller_radius", "roller_arm", "stop_arm")


def _stroke_check(design: Design, turn: Turn, gauging: Gauging) -> Check:
    radii = turn.cam.radius[turn.cam.boundaries]
    advice = (
        "These strokes do not show that the drive is the one entered. Measure lobes that span the radii from "
        f"{radii.min():.1f} to {radii.max():.1f} mm, best from dwell to dwell, and say how they were read. "
        "If they differ from the drive's, correct its sizes."
    )
    name = "Error of this cam's strokes, on any drive that fits the measured ones"
    check = Check.at_most(name, gauging.stroke_error(radii), design.stroke_tolerance, "µm", advice, 0)
    return check.advising("stroke_reading", "roller_radius", "roller_arm", "stop_arm")
