"""The time and memory of `features` and `evaluate` on a thousand simulated cells."""

import math
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, Usage, build, interleaved, usage

CELLS = 1000
FEATURES = 16


def write_dense_cells(path: Path) -> int:
    """Write cells that last about 800 cycles, with a capacity and the features at each. Return the rows."""
    rng, rows = random.Random(1), 0
    with path.open("w") as file:
        print("cell,cycle,capacity_ah", *(f"feature_{i}" for i in range(FEATURES)), sep=",", file=file)
        for cell in range(CELLS):
            life, knee, new = 800 * rng.lognormvariate(0, 0.3), rng.uniform(0.1, 0.6), rng.gauss(3, 0.03)
            levels = [math.log(life) * (i % 2) + rng.gauss(0, 0.3) for i in range(FEATURES)]
            for cycle in range(1, int(life * rng.uniform(1.05, 1.3))):
                loss = 0.15 * ((1 - knee) * (cycle / life) ** 0.7 + knee * (cycle / life) ** 4)
                features = (f"{x + i * loss + rng.uniform(-0.1, 0.1):.4f}" for i, x in enumerate(levels))
                print(
                    f"cell{cell},{cycle},{new * (1 - loss) + rng.gauss(0, 0.003):.4f}",
                    *features,
                    sep=",",
                    file=file,
                )
                rows += 1
    return rows


def against(work: str, used: Usage, limit: Usage) -> Row:
    goal = f"{limit.megabytes:g} MB" if math.isinf(limit.seconds) else str(limit)
    return Row(
        work,
        str(used),
        "the goal",
        goal,
        min(limit.seconds / used.seconds, limit.megabytes / used.megabytes),
        1,
    )


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        voltplan, logs, table = build("./cmd/voltplan", folder), folder / "logs", folder / "cells.csv"
        subprocess.check_output(
            [build("./bench/celllogs", folder), "-o", logs, f"-cells={CELLS}", "-coarse", "-missions=0"]
        )
        megabytes = sum(log.stat().st_size for log in logs.iterdir()) / 1e6 / CELLS
        [used] = interleaved(lambda: usage(voltplan, "features", logs, "-o", folder / "features.parquet"))
        yield against(f"`features` on {CELLS} logs of {megabytes:.1f} MB", used, Usage(math.inf, 300))
        count = write_dense_cells(table)
        [used] = interleaved(lambda: usage(voltplan, "evaluate", table))
        yield against(f"`evaluate` on {CELLS} dense cells, {count:,} rows", used, Usage(20, 600))
