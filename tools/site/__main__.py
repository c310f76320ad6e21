"""Build the site. Any warning fails the build.

Usage: python -m tools.site [FOLDER]
"""

import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

from tools.site.pages import ROOT, write_pages

if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        write_pages(source)
        options = ["--quiet", "--fail-on-warning", "--conf-dir", str(Path(__file__).parent)]
        if build_main([*options, "--doctree-dir", str(Path(scratch, "doctrees")), str(source), str(built)]):
            raise SystemExit("The site was not built.")
        # Only a folder that Sphinx made is emptied.
        if (target / ".buildinfo").exists():
            shutil.rmtree(target)
        shutil.copytree(built, target, dirs_exist_ok=True)
    print(f"Open {target / 'index.html'}")
