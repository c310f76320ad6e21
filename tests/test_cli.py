import shutil

import pytest

from mechlib import sources
from mechlib.cli import main


def test_copy_never_overwrites_an_edit(tmp_path, capsys):
    assert main(["copy", str(tmp_path / "new")]) == 0
    edited, *others = sorted((tmp_path / "new").iterdir())
    edited.write_text("mine")
    assert main(["copy", str(tmp_path / "new")]) == 0
    assert edited.read_text() == "mine"
    assert "differs" in capsys.readouterr().out
    assert all(path.read_bytes() == (sources.NOTEBOOKS / path.name).read_bytes() for path in others)


def test_copy_onto_a_file_is_a_message(tmp_path, capsys):
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit, match="2"):
        main(["copy", str(tmp_path / "file")])
    assert "file" in capsys.readouterr().err


def test_report_fails_on_an_unexpected_verdict(tmp_path, monkeypatch, capsys):
    shutil.copytree(sources.DATA / "cam", tmp_path / "cam")
    monkeypatch.setattr(sources, "DATA", tmp_path)
    assert main(["report", "--out", str(tmp_path / "out")]) == 0
    assert {"table_2.csv", "figure_1.svg"} < {path.name for path in (tmp_path / "out" / "cam").iterdir()}
    pinned = tmp_path / "cam" / "verdicts.toml"
    pinned.write_text(pinned.read_text().replace("misprint =", '"other" ='))
    assert main(["report"]) == 1
    assert "Table 2, row 1, error: misprint, but expected other" in capsys.readouterr().out
