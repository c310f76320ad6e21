"""Rules that hold for the whole project and for every paper."""

import dataclasses
import subprocess
import sys
import tomllib
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest
import yaml

import mechlib
from mechlib import sources
from mechlib.evidence.case import describe_inputs
from mechlib.evidence.witnesses import read_witnesses
from tests.forks import run_cells

ROOT = Path(__file__).parents[1]
PAPERS = sources.paper_names()
ledger_of = cache(mechlib.ledger)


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
    case = import_module(f"mechlib.{paper}").Case()
    assert dataclasses.asdict(case) == sources.inputs(paper)
    for name, one in describe_inputs(paper).items():
        assert one.status in ("published", "inferred", "assumed")
        assert one.note and one.label, name
        assert one.published or (one.why and one.plausible(getattr(case, name))), name


@pytest.mark.parametrize("paper", PAPERS)
def test_a_witness_is_plausible_and_serves_all_its_rows(paper):
    about, case = describe_inputs(paper), import_module(f"mechlib.{paper}").Case()
    rows = ledger_of(paper).set_index("item")
    served = [item for witness in read_witnesses(paper) for item in witness.items]
    assert sorted(served) == sorted(rows.index[rows.verdict == "undecided"])
    for witness in read_witnesses(paper):
        changes = case.replace_shown(witness.inputs).changes()
        assert changes and witness.found
        for name, value in changes.items():
            assert not about[name].published and about[name].plausible(value), name


@pytest.mark.parametrize("paper", PAPERS)
def test_every_disagreement_says_why(paper):
    rows = ledger_of(paper)
    assert rows["item"][rows.verdict.isin(["differs", "undecided"]) & (rows.note == "")].tolist() == []


@pytest.mark.parametrize("paper", PAPERS)
def test_verdicts_are_the_pinned_ones(paper):
    ledger = ledger_of(paper)
    pinned = [
        (item, verdict) for verdict, items in sources.read_data(paper, "verdicts").items() for item in items
    ]
    assert ledger["item"].is_unique
    assert sorted(zip(ledger["item"], ledger.verdict, strict=True)) == sorted(pinned)
    assert not ledger.verdict[ledger.calibration].str.startswith("reproduced").any()


@pytest.mark.parametrize("paper", PAPERS)
def test_a_papers_modules_load_on_demand(paper):
    script = (
        f"import mechlib; mechlib.{paper}.figures.reproduction; assert not hasattr(mechlib.{paper}, 'no')"
    )
    run_cells([script])
