import csv
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from mechlib.ui import Plot, Results, Table, sketch
from mechlib.ui.plots import freeze_layout
from mechlib.ui.png import canvas_png
from mechlib.ui.rounding import fixed, significant
from mechlib.ui.style import styled

GRID = np.arange(1.0, 7).reshape(2, 3)
DRAWINGS = {
    "line": lambda ax, k: ax.plot(k * GRID[0]),
    "bars": lambda ax, k: ax.bar([0, 1, 2], k * GRID[0]),
    "scatter": lambda ax, k: ax.scatter(GRID[0], k * GRID[1]),
    "fill": lambda ax, k: ax.fill_between(GRID[0], k * GRID[1]),
    "image": lambda ax, k: ax.imshow(k * GRID),
    "mesh": lambda ax, k: ax.pcolormesh(k * GRID),
    "contour": lambda ax, k: ax.contour(k * GRID, levels=[3.5]),
    "arrows": lambda ax, k: ax.quiver([0], [0], [k], [1]),
    "patch": lambda ax, k: sketch.body(ax, sketch.arc((0, 0), k)),
}


@pytest.mark.parametrize("kind", DRAWINGS)
def test_summary_sees_a_thousandth_but_not_round_off(kind):
    def summary(k):
        return Plot("", lambda figure: DRAWINGS[kind](figure.subplots(), k))._repr_mimebundle_()["text/plain"]

    assert summary(1 - 1e-13) == summary(1 + 1e-13) != summary(1.001)


def test_rounding_is_steady_on_boundaries_and_at_zero():
    assert fixed(0.125 - 1e-15, 2) == fixed(0.125 + 1e-15, 2) == "0.13"
    assert (fixed(-1e-9, 2), significant(-1e-14, 5)) == ("0.00", "0")


def test_a_plot_saves_at_print_quality(tmp_path):
    plot = Plot("a", lambda figure: figure.subplots().plot([1, 2]), (4, 3))
    assert Image.open(plot.save(tmp_path / "a.png")).size == (1200, 900)
    assert b"<svg" in plot.save(tmp_path / "a.svg").read_bytes()
    assert plot.save(tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")
    with pytest.raises(ValueError, match="png, svg, pdf"):
        plot.save(tmp_path / "a.doc")


def test_a_footer_stands_below_the_picture_and_moves_nothing_in_it():
    def draw(figure):
        figure.legend(handles=figure.subplots().plot([1, 2], label="ramp"), loc="outside lower center")

    plain, footed = (
        np.array(Image.open(io.BytesIO(Plot("a", draw, (3, 2), footer=footer).to_bytes("png"))).convert("L"))
        for footer in ("", "one\ntwo")
    )
    before, after = (np.flatnonzero(one[: len(plain)].min(axis=1) < 128) for one in (plain, footed))
    # The layout is worked out in screen pixels, each of which is three of these.
    assert np.abs(before[:, None] - after).min(axis=0).max() <= 6 and abs(before[-1] - after[-1]) <= 6
    assert footed[len(plain) :].min() < 128


@pytest.mark.parametrize("footer", ["", "Whose it is"])
def test_files_that_are_made_together_are_those_made_singly(footer):
    def draw(figure):
        figure.subplots().plot([0, 1], label="Ramp")
        figure.legend(loc="outside lower center")

    shown = Plot("Title", draw, (3, 2), footer=footer)
    singly = {f"ramp.{suffix}": shown.to_bytes(suffix) for suffix in Plot.formats}
    assert Results({"ramp": shown}).contents() == singly


def test_a_saved_png_is_matplotlibs_own_and_carries_its_size_and_footer():
    shown, theirs = Plot("Title", lambda figure: figure.subplots().plot([0, 1]), (3, 2)), io.BytesIO()
    with styled():
        figure = shown.figure()
        freeze_layout(figure)
        figure.savefig(theirs, format="png", dpi=300)
    assert Image.open(io.BytesIO(shown.to_bytes("png"))).tobytes() == Image.open(theirs).tobytes()
    stamped = Image.open(io.BytesIO(replace(shown, footer="Валик\n≤ 5 µm").to_bytes("png")))
    assert stamped.text == {"Description": "Валик\n≤ 5 µm"}
    assert stamped.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert stamped.width == 900 and stamped.height > 600


def test_a_table_shows_every_row():
    bundle = Table("t", pd.DataFrame({"n": range(500)}))._repr_mimebundle_()
    assert bundle["text/html"].count("<tr>") == 501


def test_text_stays_text_in_html_and_in_a_spreadsheet():
    table = Table("<i>", pd.DataFrame({"@name": ["=1+1", "<script>"], "x": [-0.1, 1 / 3]}))
    assert not any(tag in table._repr_mimebundle_()["text/html"] for tag in ("<script>", "<i>"))
    rows = list(csv.reader(io.StringIO(table.to_bytes("csv").decode("utf-8-sig"))))
    assert rows == [["'@name", "x"], ["'=1+1", "-0.1"], ["<script>", repr(1 / 3)]]


def test_the_quick_png_holds_the_canvas_exactly():
    figure = Plot("a", lambda figure: figure.subplots().plot([1, 2]), (3, 2)).figure()
    figure.canvas.draw()
    assert np.array_equal(Image.open(io.BytesIO(canvas_png(figure))), figure.canvas.buffer_rgba())
