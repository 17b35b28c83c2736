"""The time of `voltplan compare` on the eVTOL capacity tests: all policies, training included."""

import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from harness import DATA, Row, against_limit, build, has_data

TESTS, FOLDS = "evtol/capacity_tests.csv", "evtol/folds.csv"
GOAL_SECONDS = 180


def rows() -> Iterator[Row]:
    if not has_data("compare", TESTS, FOLDS):
        return
    with tempfile.TemporaryDirectory() as folder:
        command = build("./cmd/voltplan", Path(folder)), "compare", DATA / TESTS, "--folds", DATA / FOLDS
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    yield against_limit("`compare` on the eVTOL capacity tests", seconds, GOAL_SECONDS)
