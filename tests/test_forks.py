"""A forked shell or kernel starts as clean as a real one, and a failure in it is seen."""

import os

import nbformat
import pytest
from nbclient import NotebookClient

from tests.forks import run_cells
from tests.warm_forks import FRESH, PAPERS, TOOLS

LEAVE_A_MARK = """
import sys
print("mechlib" in sys.modules, hasattr(sys, "marked"))
import mechlib
sys.marked = True
"""


def test_a_shell_knows_nothing_of_the_one_before():
    assert [run_cells([LEAVE_A_MARK])[0].printed for _ in range(2)] == ["False False\n"] * 2


@pytest.mark.skipif(not hasattr(os, "fork"), reason="without fork, every shell is fresh")
def test_a_warm_shell_has_what_it_asks_for_and_nothing_of_the_one_before():
    cells = [LEAVE_A_MARK, "print('mechlib.workshop' in sys.modules)"]
    for warmth in (TOOLS, PAPERS, TOOLS, PAPERS):
        printed = [output.printed for output in run_cells(cells, warmth)]
        assert printed == ["True False\n", f"{warmth == TOOLS}\n"]


@pytest.mark.parametrize("warmth", [FRESH, TOOLS])
def test_an_error_in_a_shell_fails_the_test(warmth):
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        run_cells(["1 / 0", "pass"], warmth)


def test_a_kernel_knows_nothing_of_the_one_before_and_has_its_own_folder(tmp_path):
    cells = [LEAVE_A_MARK, "import os; print(os.getcwd())"]
    for folder in (tmp_path.parent, tmp_path):
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        NotebookClient(notebook, kernel_name="python3", coalesce_streams=True).execute(cwd=str(folder))
        assert [cell.outputs[0].text for cell in notebook.cells] == ["False False\n", f"{folder.resolve()}\n"]
