"""Forks that have used mechlib already, so that its formulas are derived and compiled once for many tests.

    libraries --> fresh forks
        `--> the papers used --> forks that are warm for PAPERS
                 `--> the tools used too --> forks that are warm for TOOLS

No source makes a widget, which would belong to no kernel.
"""

import os
import signal
import traceback
from contextlib import suppress
from importlib import import_module
from multiprocessing import Pipe, reduction
from multiprocessing.connection import Connection

FRESH, PAPERS, TOOLS = range(3)


def _use_papers():
    from mechlib import sources
    from mechlib.evidence.judging import ledger

    for paper in sources.paper_names():
        import_module(f"mechlib.{paper}.explorers")
        ledger(paper)


def _use_tools():
    from mechlib import sources

    for paper in sources.paper_names():
        tool = import_module(f"mechlib.workshop.{paper}")
        import_module(tool.workbench.__module__)
        tool.study(next(iter(tool.PRESETS.values())))


def pass_on(client, warmth, source):
    source.send(warmth)
    reduction.send_handle(source, client.fileno(), None)


def be_source(requests, serve, warmth=PAPERS):
    """Call `serve(client)` in a fork for each client. One that wants more `warmth` is passed on."""
    try:
        {PAPERS: _use_papers, TOOLS: _use_tools}[warmth]()
    except Exception:
        # The tests meet the error themselves, each in its own fork.
        traceback.print_exc()
    warmer = None
    with suppress(EOFError):
        while True:
            wanted = requests.recv()
            if wanted > warmth and warmer is None:
                its_requests, warmer = Pipe()
                _in_fork(be_source, its_requests, serve, warmth + 1, closing=warmer)
                its_requests.close()
            with Connection(reduction.recv_handle(requests)) as client:
                if wanted > warmth:
                    pass_on(client, wanted, warmer)
                else:
                    _in_fork(serve, client, closing=requests)


def _in_fork(action, *arguments, closing):
    """`closing` is a connection that the fork must not keep open."""
    # So that a fork which ends need not be waited for.
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    if os.fork() == 0:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        closing.close()
        try:
            action(*arguments)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
