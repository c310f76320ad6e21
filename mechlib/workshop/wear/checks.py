"""Whether a slideway holds, and what that verdict takes on trust."""

from collections.abc import Iterator

import numpy as np

from mechlib.wear.model.slideway import DEEPEST_FRACTION
from mechlib.workshop.checks import NOT_CHECKED, OUR_RULE, Check, not_checked
from mechlib.workshop.wear.design import AT_CLOSURE, LATHE, UNNAMED, Design
from mechlib.workshop.wear.duty import Duty
from mechlib.workshop.wear.forecast import GRID_TOLERANCE, Forecast
from mechlib.workshop.wear.measurement import Measurement

# A fit is trusted while its interval and its residuals stay within these fractions of the wear.
_MOST_UNCERTAINTY, _MOST_RESIDUALS = 0.2, 0.1
_MOST_WORK_LOST = 0.01
# Advice asks for this much more than would just do, since a change also shifts the contact.
_MARGIN = 1.1
_NOT_MODELLED = {
    "Sideways wear and bending": "The model is a rigid slider on flat guides, in one plane.",
    "Seizure and running-in": "The model has neither; check oil supply and materials apart.",
}


def design_checks(
    design: Design, duty: Duty, forecast: Forecast, measured: Measurement | None
) -> list[Check]:
    checks = [
        _life_check(design, forecast, measured),
        _tilt_check(design, forecast, measured),
        _pressure_check("Peak pressure, new", forecast.new_pressure, design),
        _pressure_check("Peak pressure, worn", forecast.worn_pressure, design),
        *_model_checks(design, forecast),
        *_load_checks(design, duty),
        *(_measurement_checks(design, forecast, measured) if measured else []),
        *_assumptions(design, forecast, measured),
        *not_checked(_NOT_MODELLED),
    ]
    return sorted(checks, key=lambda check: check.outcome == NOT_CHECKED)


def _lasts(name: str, cycles: float, needed: float, forecast: Forecast, advice: str) -> Check:
    decimals = 2 if forecast.life.cycles >= 1e6 else 4
    return Check.at_least(name, cycles / 1e6, needed / 1e6, "million cycles", advice, decimals)


def _wear_fields(design: Design) -> list[str]:
    """The fields that set how quickly the slider and the guide wear."""
    return [
        "k_slider" if design.slider_intensity is None else "slider_intensity",
        "k_guide" if design.guide_intensity is None else "guide_intensity",
    ]


def _life_check(design: Design, forecast: Forecast, measured: Measurement | None) -> Check:
    life, fields = forecast.life.cycles, ["cycles"]
    if not forecast.life.reached:
        advice = "The model cannot follow the wear so far; ask for fewer cycles."
    elif measured:
        advice = (
            "This machine wears as measured. Plan a repair within its life, and enter that as the cycles."
        )
    else:
        slower, fields = _MARGIN * design.cycles / life, _wear_fields(design)
        advice = f"Make both slider and guide wear {slower:.3g} times as slowly"
        # Width does not help an intensity, which gives the same depth under any pressure. Nor is it sure to
        # help a slider that tips across its clearance, which stiffer faces make more abrupt.
        if fields == ["k_slider", "k_guide"] and not forecast.life.worn.guide_upper.any():
            advice += f", or widen them to about {slower * design.width:.0f} mm"
            fields.append("width")
        advice += f". The face that counts most: {forecast.limiting_face}."
    return _lasts("Accuracy life", life, design.cycles, forecast, advice).advising(*fields)


def _tilt_check(design: Design, forecast: Forecast, measured: Measurement | None) -> Check:
    name = "Tilt from wear"
    if design.allowed_tilt is None:
        shift = f"moves the tool {1e3 * forecast.tilt * abs(design.tool_height):.1f} µm along the bed"
        effect = shift if design.machine == LATHE else "puts the dies out of parallel"
        reached = f"In the cycles wanted, or already run, it reaches {1e6 * forecast.tilt:.0f} µm/m"
        advice = f"{reached}, which {effect}. Give the allowed tilt."
        return Check.skipped(name, advice).advising("allowed_tilt")
    advice, fields = "Plan a repair after fewer cycles", ["cycles"]
    if not measured:
        advice += ", or make both faces wear more slowly"
        fields += _wear_fields(design)
    return Check.at_most(name, forecast.tilt, design.allowed_tilt, "µm/m", f"{advice}.", 0).advising(*fields)


def _pressure_check(name: str, pressure: float, design: Design) -> Check:
    # Pressure falls as the width grows; on a tipped slider's edge, only as its square root.
    excess = pressure / design.allowed_pressure
    least, most = design.width * excess, _MARGIN * design.width * excess**2
    advice = f"Widen the faces, to between {least:.0f} and {most:.0f} mm."
    return Check.at_most(name, pressure, design.allowed_pressure, "MPa", advice, decimals=2).advising("width")


def _model_checks(design: Design, forecast: Forecast) -> Iterator[Check]:
    yield Check.at_most(
        f"Deepest wear is within the model {OUR_RULE}",
        forecast.worn.deepest,
        DEEPEST_FRACTION * design.slider_length,
        "mm",
        "The worn shapes cannot be trusted; ask for fewer cycles, or check the wear coefficients.",
        decimals=3,
    ).advising("cycles", *_wear_fields(design))
    yield Check.at_most(
        f"Change of lives and depths on doubling the grid {OUR_RULE}",
        forecast.grid_change,
        GRID_TOLERANCE,
        "%",
        "This judges the calculation, not your machine: lives and depths are uncertain by about so much. "
        "Very stiff faces can cause it, or a clearance that rattles.",
        decimals=1,
    ).advising("stiffness", "clearance")


def _load_checks(design: Design, duty: Duty) -> Iterator[Check]:
    if duty.uploaded:
        return
    if design.machine == LATHE:
        advice = "One cut is repeated over the whole travel. For a mix of jobs, upload them as one cycle."
        yield Check.skipped("Other cuts", advice)
        return
    sense = "lift the slider" if design.crank_reversed else "press the slider down"
    advice = f"The rod is taken to {sense} on the working stroke. The other way can halve the life."
    yield Check.skipped("Crank's direction", advice).advising("crank_reversed")
    if left_out := [name for name in ("speed", "friction") if not getattr(design, name)]:
        advice = f"Give the {' and the '.join(left_out)}; 0 leaves that load out."
        yield Check.skipped("Inertia and friction", advice).advising(*left_out)
    if duty.load is None:
        yield Check.skipped("Shape of the force", "It is taken to rise as a parabola. Upload a logged load.")
        return
    both_ways = duty.work(np.abs(duty.load.force), signed=False)
    yield Check.at_most(
        f"Load table's work that is lost {OUR_RULE}",
        abs(duty.work(duty.load.force) - duty.load.table_work) / (both_ways or 1),
        _MOST_WORK_LOST,
        "%",
        "Rows beyond a dead centre do no work in the model; check the crank and the table's zero.",
        decimals=1,
    ).advising("crank", "load_zero")
    if design.load_zero == UNNAMED:
        advice = f"It is not named, and was read so: {duty.load.reading}"
        yield Check.skipped("Load table's zero", advice).advising("load_zero")


def _measurement_checks(design: Design, forecast: Forecast, measured: Measurement) -> Iterator[Check]:
    fit, life = measured.fit, forecast.life.cycles
    advice = "Reset the gib or regrind the guides now, unless the work allows a greater deviation."
    yield _lasts("Remaining life", life - measured.cycles, 0, forecast, advice).advising("accuracy")
    measure_better = "Measure more places, out to the unworn ends, or measure again after more wear"
    if life >= (needed := max(design.cycles, measured.cycles)):
        advice = f"The survey cannot show that the machine lasts. {measure_better}, or plan for fewer cycles."
        name = "Life at the quick end of the 95 % interval"
        yield _lasts(name, life * fit.factor / fit.high, needed, forecast, advice).advising("cycles")
    yield Check.at_most(
        f"Uncertainty of the fitted coefficients {OUR_RULE}",
        fit.high / fit.factor - 1,
        _MOST_UNCERTAINTY,
        "%",
        f"{measure_better}. A wrong rear end of the rubbed stretch also widens it.",
        decimals=1,
    ).advising("measured_zero")
    yield Check.at_most(
        f"Residuals, against the fitted wear {OUR_RULE}",
        float(fit.scatter / np.ptp(fit.model)),
        _MOST_RESIDUALS,
        "%",
        "The guide has not worn as the model does. Check the load, where the positions count from, the crown"
        + (" and the slopes' step." if measured.step_reading else " and which guide was measured."),
        decimals=1,
    ).advising("measured_zero", "crown", "slope_step" if measured.step_reading else "measured_face")
    if measured.step_reading and design.slope_step == UNNAMED:
        advice = f"It is not named, and can change the life severalfold. {measured.step_reading}"
        yield Check.skipped("Step of the slopes", advice).advising("slope_step")
    if not measured.new_shape_known:
        advice = "A crown hides as much wear. Give the crown, 0 if none, or upload the straightness when new."
        yield Check.skipped("Guide straight when new", advice).advising("crown")
    if design.slider_wear is None:
        advice = "Only the guide was measured, and the slider may wear far more quickly. Give its wear."
        yield Check.skipped("Slider's wear coefficient", advice).advising("slider_wear")


def _assumptions(design: Design, forecast: Forecast, measured: Measurement | None) -> Iterator[Check]:
    if measured is None:
        advice = (
            "Every life is inversely proportional to them. Upload a straightness measurement to fit them."
        )
        yield Check.skipped("Wear coefficients", advice)
    if design.judged == AT_CLOSURE:
        advice = "Only its end is judged. If the tool works before that, judge the accuracy over the turn."
        yield Check.skipped("Accuracy along the stroke", advice).advising("judged")
    if forecast.worn.guide_upper.any():
        advice = "It carries load, and is taken to be as wide as the lower one and to wear alike."
        yield Check.skipped("Upper guide", advice)
