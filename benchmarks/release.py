"""This checkout beside a release, so that one JupyterLab can run the notebooks of both in turn."""

import compileall
import io
import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import nbformat
from ipykernel.kernelspec import get_kernel_dict

from mechlib import sources
from tools import browser

RELEASE, NOW, NOW_PLAIN = "5b42531", "now", "now-plain"
ROOT = Path(__file__).parents[1]
_PARTS = ("mechlib", "data", "notebooks")
_OWN_LIBRARY = """import sys
sys.path.insert(0, {tree!r})
import mechlib
assert mechlib.__file__.startswith({tree!r})
"""


def notebooks() -> list[str]:
    """The start page and the papers' notebooks. `MECHLIB_NOTEBOOKS=05*` keeps to those that match."""
    pattern = os.environ.get("MECHLIB_NOTEBOOKS", "*")
    return sorted(path.name for path in sources.NOTEBOOKS.glob("*.ipynb") if path.match(pattern))


def unpack_release(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE, *_PARTS], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)


@contextmanager
def lab_with_both() -> Iterator[browser.Lab]:
    """The notebooks in each of its three folders import the library beside them.

    `NOW` has the kernel that `mechlib lab` gives today. `RELEASE` has IPython's plain one, which it gave
    then, and so has `NOW_PLAIN`, as under a plain `jupyter lab`.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        unpack_release(folder / RELEASE)
        for part in _PARTS:
            for copy in (NOW, NOW_PLAIN):
                shutil.copytree(ROOT / part, folder / copy / part)
        (folder / "kernels" / "plain").mkdir(parents=True)
        (folder / "kernels" / "plain" / "kernel.json").write_text(json.dumps(get_kernel_dict()))
        for tree in (folder / RELEASE, folder / NOW, folder / NOW_PLAIN):
            compileall.compile_dir(tree / "mechlib", quiet=1, force=True)
            for path in (tree / "notebooks").glob("*.ipynb"):
                notebook = nbformat.read(path, as_version=4)
                first = next(cell for cell in notebook.cells if cell.cell_type == "code")
                first.source = _OWN_LIBRARY.format(tree=str(tree)) + first.source
                notebook.metadata.kernelspec.name = "python3" if tree.name == NOW else "plain"
                nbformat.write(notebook, path)
        with patch.dict(os.environ, JUPYTER_PATH=str(folder)), browser.jupyter_lab(folder) as lab:
            yield lab
