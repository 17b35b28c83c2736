"""15 million simulated log rows to features, each program in a process of its own."""

import csv
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from harness import REPEATS, ROOT, Row, build

GOALS = {"Polars": 1.0, "pandas": 4.0}


def timed(*command: str | Path) -> tuple[float, float]:
    """Return the median run's seconds, and the peak megabytes of its largest process."""
    runs = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise RuntimeError(f"{' '.join(map(str, command))} failed")
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        runs.append((time.perf_counter() - start, megabytes))
    return sorted(runs)[REPEATS // 2]


def check_same(ours: Path, theirs: Path) -> None:
    """Refuse a result in which the two did not compute the same features."""
    with ours.open() as our_file, theirs.open() as their_file:
        missions = (row for row in csv.DictReader(our_file) if row["cycle"] != "0")
        for our_row, their_row in zip(missions, csv.DictReader(their_file), strict=True):
            for name in their_row.keys() - {"cell"}:
                if not math.isclose(float(our_row[name]), float(their_row[name]), rel_tol=1e-6):
                    raise ValueError(f"{name} differs: {our_row} and {their_row}")


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        logs, ours, theirs = folder / "logs", folder / "ours.csv", folder / "theirs.csv"
        count = int(subprocess.check_output([build("./bench/celllogs", folder), "-o", logs]))
        seconds, megabytes = timed(build("./cmd/voltplan", folder), "features", logs, "-o", ours)
        for peer, goal in GOALS.items():
            script = ROOT / "bench" / "features_peer.py"
            peer_seconds, peer_megabytes = timed(sys.executable, script, peer.lower(), logs, theirs)
            check_same(ours, theirs)
            yield Row(
                f"{count / 1e6:.1f} million simulated log rows to features",
                f"{seconds:.1f} s, {megabytes:.0f} MB",
                peer,
                f"{peer_seconds:.1f} s, {peer_megabytes:.0f} MB",
                peer_seconds / seconds,
                goal,
            )
