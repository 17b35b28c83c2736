"""The time of `voltplan compare` on the eVTOL capacity tests: all policies, training included."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from harness import DATA, Row, build

GOAL_SECONDS = 180


def rows() -> Iterator[Row]:
    tests, folds = DATA / "evtol/capacity_tests.csv", DATA / "evtol/folds.csv"
    if not (tests.exists() and folds.exists()):
        print(f"compare is skipped: set VOLTPLAN_DATA to a folder with evtol/{tests.name}", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder:
        voltplan = build("./cmd/voltplan", Path(folder))
        start = time.perf_counter()
        done = subprocess.run([voltplan, "compare", tests, "--folds", folds], capture_output=True, text=True)
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    yield Row(
        "`compare` on the eVTOL capacity tests",
        f"{seconds:.0f} s",
        "the goal",
        f"{GOAL_SECONDS} s",
        GOAL_SECONDS / seconds,
        1.0,
    )
