import os
import shutil
import subprocess
import sys

import pytest

import mechlib
from mechlib import sources
from mechlib.cam import Design
from mechlib.cli import main
from mechlib.workshop.cam import EXAMPLE_STROKES
from mechlib.workshop.files import save_design


def test_copy_never_overwrites_an_edit(tmp_path, capsys):
    assert main(["copy", str(tmp_path / "new")]) == 0
    shipped = sources.notebook_paths()
    edited, *others = (tmp_path / "new" / path.relative_to(sources.NOTEBOOKS) for path in shipped)
    edited.write_text("mine")
    assert main(["copy", str(tmp_path / "new")]) == 0
    assert edited.read_text() == "mine"
    assert "differs" in capsys.readouterr().out
    assert [path.read_bytes() for path in others] == [path.read_bytes() for path in shipped[1:]]
    assert (tmp_path / "new" / "workshop" / "hexapod.ipynb") in others


def test_copy_onto_a_file_is_a_message(tmp_path, capsys):
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit, match="2"):
        main(["copy", str(tmp_path / "file")])
    assert "file" in capsys.readouterr().err


def test_report_fails_on_an_unexpected_verdict(tmp_path, monkeypatch, capsys):
    shutil.copytree(sources.DATA / "cam", tmp_path / "cam")
    monkeypatch.setattr(sources, "DATA", tmp_path)
    assert main(["report", "--out", str(tmp_path / "out")]) == 0
    assert {"table_2.csv", "figure_1.svg", "findings.csv", "robustness.png"} < {
        path.name for path in (tmp_path / "out" / "cam").iterdir()
    }
    pinned = tmp_path / "cam" / "verdicts.toml"
    pinned.write_text(pinned.read_text().replace("misprint =", '"other" ='))
    assert main(["report"]) == 1
    assert "Table 2, row 1, error: misprint, but expected other" in capsys.readouterr().out


def run(*words, **options):
    return subprocess.Popen([sys.executable, "-m", "mechlib", *words], stdout=subprocess.PIPE, **options)


def test_version():
    assert run("--version").communicate()[0].split() == [b"mechlib", mechlib.__version__.encode()]


def test_a_closed_pipe_ends_the_output_quietly(tmp_path):
    with run("copy", str(tmp_path), stderr=subprocess.PIPE) as command:
        command.stdout.close()
        assert command.stderr.read() == b""
    assert command.returncode == 141


def test_redirected_output_keeps_its_symbols(tmp_path):
    path = save_design(Design(), tmp_path / "cam.toml")
    output, _ = run("study", str(path), env={**os.environ, "PYTHONIOENCODING": "cp1252"}).communicate()
    assert "≤" in output.decode("utf-8")


def test_study_prints_its_checks_and_fails_with_them(tmp_path, capsys):
    log = tmp_path / "log.dat"
    log.write_text("\n".join(EXAMPLE_STROKES.read_text().splitlines()[2:]).replace(",", " "))
    design, out = str(save_design(Design(), tmp_path / "cam.toml")), tmp_path / "out"
    table = [
        "--measured",
        str(log),
        "--measured-columns",
        "r_start (mm); r_end (mm); hundredths; stroke (mm)",
    ]
    assert main(["study", design, "--out", str(out), *table]) == 0
    assert "Used column 4 as stroke in mm" in capsys.readouterr().out
    assert {"checks.csv", "cam.dxf", "residuals.csv"} < {path.name for path in out.iterdir()}
    save_design(Design(max_pressure_angle=0.2), design)
    assert main(["study", design]) == 1
    printed = capsys.readouterr().out
    assert printed.startswith("Key figures") and "| fail |" in printed


@pytest.mark.parametrize(
    ("options", "named"),
    [(["--poses", "a.csv"], "not --poses"), (["--measured", "none.csv"], "cannot be opened")],
)
def test_study_names_a_wrong_table(tmp_path, capsys, options, named):
    with pytest.raises(SystemExit, match="2"):
        main(["study", str(save_design(Design(), tmp_path / "cam.toml")), *options])
    assert named in capsys.readouterr().err
