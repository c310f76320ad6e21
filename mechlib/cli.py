"""The `mechlib` command."""

import argparse
import importlib.util
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from mechlib import sources

_DEFAULT_FOLDER = Path("mechlib-notebooks")
# An upload is one websocket message, and a server drops the connection at 10 MiB unless told otherwise.
_LARGE_UPLOADS = "tornado_settings={'websocket_max_message_size': 1073741824}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="mechlib", description="Executable editions of mechanism papers.")
    commands = parser.add_subparsers(dest="command", required=True)
    copy = commands.add_parser("copy", help="write the notebooks into a folder, keeping those already there")
    copy.add_argument("folder", type=Path, metavar="DIR")
    for name, purpose in (("lab", "open them in JupyterLab"), ("app", "serve them on loopback, code hidden")):
        server = commands.add_parser(
            name,
            help=f"copy the notebooks and {purpose}",
            epilog="Further options go to the server; write them as --port=8890.",
            allow_abbrev=False,
        )
        server.add_argument("folder", type=Path, nargs="?", default=_DEFAULT_FOLDER, metavar="DIR")
    report = commands.add_parser("report", help="print the ledger; fail on a verdict that is not expected")
    report.add_argument("--out", type=Path, metavar="DIR", help="also write every figure and table there")
    options, further = parser.parse_known_args(arguments)
    if further and options.command not in ("lab", "app"):
        parser.error(f"unrecognized arguments: {' '.join(further)}")
    if options.command == "app" and not importlib.util.find_spec("voila"):
        parser.exit(2, "mechlib app needs Voila, the optional extra 'app': python -m pip install voila\n")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows console's code page has no Greek letters.
        sys.stdout.reconfigure(errors="replace")

    try:
        if options.command == "report":
            from mechlib.report import print_report

            return 0 if print_report(options.out) else 1
        _copy_notebooks(options.folder)
    except OSError as error:
        parser.exit(2, f"mechlib: {error}\n")
    if options.command == "lab":
        from jupyterlab.labapp import LabApp

        LabApp.launch_instance([str(options.folder), f"--ServerApp.{_LARGE_UPLOADS}", *further])
    elif options.command == "app":
        from voila.app import Voila

        settings = ["--Voila.ip=127.0.0.1", f"--Voila.{_LARGE_UPLOADS}"]
        Voila.launch_instance([str(options.folder), *settings, *further])
    return 0


def _copy_notebooks(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for notebook in sorted(sources.NOTEBOOKS.glob("*.ipynb")):
        target, content = folder / notebook.name, notebook.read_bytes()
        try:
            file = target.open("xb")
        except FileExistsError:
            same = target.is_file() and target.read_bytes() == content
            print(f"kept  {target}" + ("" if same else " (differs; move it away to get the shipped one)"))
            continue
        try:
            with file:
                file.write(content)
        except OSError:
            # Left behind, half a notebook would pass for the reader's edit next time.
            target.unlink()
            raise
        print(f"wrote {target}")
