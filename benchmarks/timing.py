"""How the benchmarks measure a call."""

import statistics
import timeit
import tracemalloc
from collections.abc import Callable


def milliseconds(call: Callable[[], object], repeats: int = 9) -> float:
    """The median wall time, after one call that compiles and warms up."""
    call()
    return 1e3 * statistics.median(timeit.repeat(call, number=1, repeat=repeats))


def side_by_side(*calls: Callable[[], object], rounds: int = 9) -> list[float]:
    """`milliseconds` of each call. They take turns, so that a slow spell of the machine hits all alike."""
    times = [[milliseconds(call, 5) for call in calls] for _ in range(rounds)]
    return [statistics.median(own) for own in zip(*times, strict=True)]


def megabytes(call: Callable[[], object]) -> float:
    """The peak of the memory that the call allocates."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
