import os
import tempfile

from tests import forks

# Where this lighter build is installed, a page costs a second less. It has the same engine.
os.environ.setdefault("MECHLIB_CHROMIUM", "chromium-headless-shell")


def pytest_configure(config):
    # Not a fixture, since nbval's kernels take it too.
    kernels = tempfile.TemporaryDirectory()
    config.add_cleanup(kernels.cleanup)
    forks.offer(kernels.name)
    # The tests' imports would set off many collections.
    forks.collect_less_garbage()


def pytest_collection_finish():
    forks.collect_less_garbage()
