"""15 million simulated log rows to features, each program in a process of its own."""

import csv
import functools
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import ROOT, Row, build, interleaved, usage

GOAL = 4.0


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
        logs, ours = folder / "logs", folder / "ours.csv"
        count = int(subprocess.check_output([build("./bench/celllogs", folder), "-o", logs]))
        peers = {peer: folder / f"{peer}.csv" for peer in ("Polars", "pandas")}
        script = sys.executable, ROOT / "bench" / "features_peer.py"
        used, *peers_used = interleaved(
            functools.partial(usage, build("./cmd/voltplan", folder), "features", logs, "-o", ours),
            *(functools.partial(usage, *script, peer.lower(), logs, out) for peer, out in peers.items()),
        )
        for (peer, out), theirs in zip(peers.items(), peers_used, strict=True):
            check_same(ours, out)
            work = f"{count / 1e6:.1f} million simulated log rows to features"
            yield Row(work, str(used), peer, str(theirs), theirs.seconds / used.seconds, GOAL)
