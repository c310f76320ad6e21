import gc


def pytest_collection_finish():
    # What the libraries made on import stays to the end, so the collector need not search it.
    gc.freeze()
