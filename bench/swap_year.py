"""The time to size a swap hub for a simulated year: BenchmarkSizeYear of plan/swap."""

from collections.abc import Iterator

from harness import Row, against_limit, go_benchmark, has_data

GOAL_SECONDS = {30: 20, 120: 120}  # by departures a day


def rows() -> Iterator[Row]:
    if not has_data("swap", "flights/norway_2025-10.csv", "airports/coordinates.csv"):
        return
    for departures, goal in GOAL_SECONDS.items():
        name = f"BenchmarkSizeYear/departures={departures}"
        seconds = go_benchmark("./plan/swap", name, "ns/op") / 1e9
        yield against_limit(f"Sizing a hub, 365 simulated days of {departures} departures", seconds, goal)
