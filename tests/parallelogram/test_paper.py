import doctest
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mechlib
from mechlib.parallelogram import Design, case, explorers, figures, printed, workshop


@pytest.mark.parametrize("number", "456")
def test_special_cases_follow_from_equation_2(number):
    assert printed.same(printed.special_case(number), printed.SPECIAL_CASES[number])


def test_equation_5_needs_its_bracket():
    assert not printed.same(printed.special_case("5"), printed.unbracketed_5)


def test_equation_5_is_the_unit_load_offset_plus_joints_counted_again():
    linkage, psi, theta = case.calibrated(case.STRAIGHT), 0.6, 2.1
    again = 4 * linkage.joint_compliance / 250 * (np.tan(psi) ** -2 + np.tan(theta) ** -2)
    expected = 250 * linkage.rotation_per_moment(psi, theta) + again
    assert linkage.paper_offset_per_moment(psi, theta) == pytest.approx(expected)


def test_equation_2_needs_c_outside_a():
    with pytest.raises(mechlib.DesignError, match="a2 is 150"):
        _ = Design(a2=150).turn().paper_swing_parts


@pytest.mark.parametrize("reading", [case.by_equation_3, case.by_largest_terms])
@pytest.mark.parametrize("radius", [0, 8, 20])
def test_calibration_holds_and_no_crank_explains_the_links_cell(radius, reading):
    table = case.table_1(radius, reading)
    for layout, part in case.CALIBRATION:
        assert table[layout][part] == pytest.approx(case.printed_cell(layout, part), rel=1e-4)
    assert table[case.OVERHUNG]["links b"] < 0.75 * case.printed_cell(case.OVERHUNG, "links b")


def test_verdicts_are_the_pinned_ones():
    ledger = mechlib.ledger("parallelogram")
    assert ledger.verdict.tolist() == ledger.expected.tolist()
    assert ledger.calibration.sum() == 3


def test_default_design_is_the_first_layout():
    assert replace(case.design(case.OVERHUNG), name="") == Design()


def test_weakest_part_follows_the_design():
    def first(**changes):
        return workshop.study(Design(**changes))["stiffen"].frame.iloc[0, 0]

    assert first() == "second moment of bar a"
    assert first(joint_stiffness=1e4) == "joints"
    assert first(link_area=5) == "section of links b"


@pytest.mark.filterwarnings("error")
def test_every_result_draws():
    results = [*figures.reproduction().values(), *workshop.study(Design(force=0)).values()]
    assert all(result._repr_mimebundle_()["text/plain"] for result in results)


@pytest.mark.filterwarnings("error")
def test_explorer_gives_a_picture_or_a_reason_at_every_slider_end():
    live = explorers.motion()
    for preset in live.presets:
        live.apply_preset(preset)
        assert not live.error
    live.reset()
    for name, slider in live.controls.items():
        for end in (slider.low, slider.high):
            live.set(**{name: end})
            assert ("in line" in live.error) if name in ("psi_0", "theta_0") else not live.error
        live.set(**{name: slider.value})


def test_manual_examples_run():
    manual = Path(__file__).parents[2] / "docs" / "parallelogram.md"
    failed, tried = doctest.testfile(str(manual), module_relative=False)
    assert tried > 0 == failed
