"""How the benchmarks measure a call."""

import statistics
import timeit
import tracemalloc
from collections.abc import Callable


def milliseconds(call: Callable[[], object], repeats: int = 9) -> float:
    """The median wall time, after one call that compiles and warms up."""
    call()
    return 1e3 * statistics.median(timeit.repeat(call, number=1, repeat=repeats))


def megabytes(call: Callable[[], object]) -> float:
    """The peak of the memory that the call allocates."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
