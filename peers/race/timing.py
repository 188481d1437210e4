"""CPU time in milliseconds, taken as sdk/bench/measure.ts takes ours."""

import statistics
import time
from collections.abc import Callable


def time_of(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return 1000 * (time.process_time() - start)


def median_time(call: Callable[[], object]) -> float:
    """Over at least three runs and about 0.3 s."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 300:
        times.append(time_of(call))
    return statistics.median_high(times)
