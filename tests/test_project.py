"""Rules that hold for the whole project and for every paper."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

import mechlib
from mechlib import sources

ROOT = Path(__file__).parents[1]
PAPERS = sources.paper_names()


def test_conda_environment_matches_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert listed == [
        f"python{project['requires-python']}",
        *project["dependencies"],
        "pip",
        {"pip": ["-e ."]},
    ]


def loaded_by(module):
    script = f"import sys, {module}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_importing_mechlib_loads_no_numerical_library():
    assert not loaded_by("mechlib") & {"numpy", "sympy", "pandas", "scipy", "matplotlib"}


@pytest.mark.parametrize("paper", PAPERS)
def test_a_model_loads_no_display_library_and_no_other_paper(paper):
    others = {f"mechlib.{other}" for other in PAPERS if other != paper}
    assert not loaded_by(f"mechlib.{paper}") & {"matplotlib", "ipywidgets", *others}


@pytest.mark.parametrize("paper", PAPERS)
def test_every_input_is_marked_and_explained(paper):
    for entry in sources.read_data(paper, "inputs").values():
        assert entry["status"] in ("published", "inferred", "assumed")
        assert entry["note"]


@pytest.mark.parametrize("paper", PAPERS)
def test_verdicts_are_the_pinned_ones(paper):
    ledger = mechlib.ledger(paper)
    pinned = [
        (item, verdict) for verdict, items in sources.read_data(paper, "verdicts").items() for item in items
    ]
    assert ledger["item"].is_unique
    assert sorted(zip(ledger["item"], ledger.verdict, strict=True)) == sorted(pinned)
    assert not ledger.verdict[ledger.calibration].str.startswith("reproduced").any()
