import gc
import os

# Where this lighter build is installed, a page costs a second less. It has the same engine.
os.environ.setdefault("MECHLIB_CHROMIUM", "chromium-headless-shell")


def pytest_collection_finish():
    # What the libraries made on import stays to the end, so the collector need not search it.
    gc.freeze()
