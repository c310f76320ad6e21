"""The design tools in JupyterLab, in a real browser."""

import os

import pytest
from playwright.sync_api import expect

from mechlib import sources
from mechlib.cam import Design
from mechlib.files import load_design, save_design
from tests import forks
from tools import browser

if not browser.find_chromium() and not os.environ.get("MECHLIB_REQUIRE_BROWSER"):
    pytest.skip("no Chromium on PATH or in MECHLIB_CHROMIUM: no browser test ran", allow_module_level=True)

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with browser.jupyter_lab(tmp_path_factory.mktemp("notebooks"), forks.IN_LAB) as lab:
        yield lab.open("workshop/cam.ipynb")


def open_tool(page, paper):
    if page.evaluate("window.jupyterapp.shell.currentWidget.context.path") != f"workshop/{paper}.ipynb":
        browser.replace_notebook(page, f"workshop/{paper}.ipynb")
    browser.run_all(page)
    bench = page.locator(".mechlib-workbench")
    bench.scroll_into_view_if_needed()
    expect(bench).to_be_visible()
    expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)
    return bench


def upload(bench, label, path):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name=label).click()
    chooser.value.set_files(path)


def test_a_tool_takes_uploads_and_gives_downloads(page, tmp_path):
    bench = open_tool(page, "cam")
    design = Design(name="<b>Валик</b>", stroke=40.123456789012)
    upload(bench, "Load design", save_design(design, tmp_path / "mine.toml"))
    expect(bench.get_by_label("Name of the design")).to_have_value("<b>Валик</b>")
    bench.get_by_role("tab", name="Uploads").click()
    table = tmp_path / "strokes.csv"
    for stroke in ("far", "40,5"):
        # The notes make the file larger than a Jupyter server takes by default.
        rows = f"40;80;20;{stroke};{'x' * 100_000}\n" * 120
        table.write_text(f"r_start, мм;r_end, мм;сотки;ход, мм;note\n{rows}", encoding="cp1251")
        upload(bench, "Upload measured strokes", table)
        expect(bench.get_by_role("alert")).to_have_count(int(stroke == "far"))
    expect(bench.locator(".bench-account")).to_contain_text("read 120 rows")
    table.write_text("40 80 20 40.5\n")
    upload(bench, "Upload measured strokes", table)
    expect(bench.get_by_role("alert")).to_contain_text("name its columns")
    bench.get_by_label("Columns").fill("r_start (mm); r_end (mm); hundredths; stroke (mm)")
    bench.get_by_role("button", name="Read again").click()
    expect(bench.locator(".bench-account")).to_contain_text("Used column 4 as stroke in mm")
    with page.expect_download() as download:
        bench.get_by_role("button", name="Save design").click()
    assert load_design(download.value.path()) == design


@pytest.mark.parametrize("paper", [paper for paper in sources.paper_names() if paper != "cam"])
def test_the_other_tools_open_in_their_notebooks(page, paper):
    expect(open_tool(page, paper).get_by_role("status").first).to_contain_text("Passes all")
